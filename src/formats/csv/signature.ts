// What a file's first bytes say about it.
import { Refusal } from '../../model/refusal';

const SAVE_AS_CSV = 'Save it as CSV from the program that made it.';
const UNPACK = 'Unpack it first.';

/** Patterns over the bytes read as Latin-1, with control bytes written as ¤. */
const FORMATS: [RegExp, string, string][] = [
  [/^PK¤¤[^]*(\[Content_Types]|xl\/|_rels\/|mimetype)/, 'a spreadsheet workbook (.xlsx or .ods)', SAVE_AS_CSV],
  [/^PK¤¤/, 'a zip archive or an Excel workbook', 'Unpack it, or save the sheet as CSV.'],
  [/^\xd0\xcf¤\xe0/, 'an Excel workbook (.xls)', SAVE_AS_CSV],
  [/^¤\x8b/, 'compressed with gzip', UNPACK],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\(\xb5\/\xfd|Rar!¤)/, 'compressed', UNPACK],
  [/^%PDF-/, 'a PDF document', SAVE_AS_CSV],
  [/^(PAR1¤|ARROW1¤|\x89HDF|SQLite format 3|\$FL[23]@|<stata_dta>|RD[XA]\d\n|MATLAB \d)/, 'binary data', SAVE_AS_CSV],
  [/^(\xef\xbb\xbf)?\s*<(\?xml\s|!doctype\s|html[\s>])/i, 'an HTML or XML document', SAVE_AS_CSV],
  [/^(\[\s*)?\{\s*"[^"\n]*"\s*:/, 'JSON', SAVE_AS_CSV],
  [/^\{\\rtf/, 'rich text', 'Save it as plain text.'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch its contents with "git lfs pull".'],
];

const BYTE_ORDER_MARKS: [string, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Not blanks, line ends, a terminal's bell and escape, or the end-of-file mark of DOS. */
const isControl = (byte: number): boolean => byte < 7 || (byte > 13 && byte < 32 && byte !== 26 && byte !== 27);

export function byteOrderMark(head: Uint8Array): { encoding: string; length: number } | undefined {
  const found = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => head[i] === byte));
  return found && { encoding: found[0], length: found[1].length };
}

/** Digits and separators in UTF-16 have a zero in every other byte. */
export function unmarkedUtf16(head: Uint8Array): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (zeros[1] > head.length / 8 && zeros[0] < zeros[1] / 10) return 'utf-16le';
  return zeros[0] > head.length / 8 && zeros[1] < zeros[0] / 10 ? 'utf-16be' : undefined;
}

export function refuseOtherFormats(head: Uint8Array): void {
  const text = Array.from(head, (byte) => (isControl(byte) ? '¤' : String.fromCharCode(byte))).join('');
  const format = FORMATS.find(([pattern]) => pattern.test(text));
  if (format) throw new Refusal(`This file is ${format[1]}, not CSV text. ${format[2]}`);
  const content = head.subarray(0, head.findLastIndex((byte) => byte !== 0) + 1);
  const controls = content.filter(isControl).length;
  if (controls > 2 + content.length / 50) throw new Refusal(`This file is binary data, not CSV text. ${SAVE_AS_CSV}`);
}
