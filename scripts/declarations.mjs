// Writes the library's types as one file that imports nothing. Most of them are inferred from Zod's schemas, and Zod is
// bundled rather than installed, so the compiler's own declarations would be `any` to a user. Here each is spelled out.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';

const { SymbolFlags, TypeFlags, SignatureKind } = ts;

class Declarations {
  constructor(entry) {
    const { options } = ts.parseJsonConfigFileContent(
      ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
      ts.sys,
      '.',
    );
    this.program = ts.createProgram([entry], options);
    const checker = (this.checker = this.program.getTypeChecker());
    this.exports = checker
      .getExportsOfModule(checker.getSymbolAtLocation(this.program.getSourceFile(entry)))
      .map((symbol) => [symbol.name, symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol]);
    /** An exported type goes by its name wherever it occurs. */
    this.names = new Map(
      this.exports
        .filter(([, symbol]) => symbol.flags & SymbolFlags.Type)
        .map(([name, symbol]) => [checker.getDeclaredTypeOfSymbol(symbol), name]),
    );
  }

  text() {
    return this.exports.map(([name, symbol]) => this.comment(symbol) + this.declaration(name, symbol)).join('\n\n');
  }

  declaration(name, symbol) {
    const { checker } = this;
    const signature = (kind) => checker.getSignaturesOfType(checker.getTypeOfSymbol(symbol), kind)[0];
    if (symbol.flags & SymbolFlags.Function) {
      return `export declare function ${name}${this.signature(signature(SignatureKind.Call), ':')};`;
    }
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (!(symbol.flags & SymbolFlags.Class)) return `export type ${name} = ${this.spell(type)};`;
    const fields = checker
      .getPropertiesOfType(type)
      .filter((member) => member.flags & SymbolFlags.Property && !this.isBuiltIn(member));
    return `export declare class ${name} extends ${checker.typeToString(type.getBaseTypes()[0])} {
      constructor${this.parameters(signature(SignatureKind.Construct))};
      ${fields.map((field) => this.member(field)).join('\n')}
    }`;
  }

  comment(symbol) {
    const text = ts.displayPartsToString(symbol.getDocumentationComment(this.checker));
    if (!text) return '';
    return text.includes('\n') ? `/**\n * ${text.replaceAll('\n', '\n * ')}\n */\n` : `/** ${text} */\n`;
  }

  isBuiltIn(symbol) {
    return symbol?.declarations?.some((node) => this.program.isSourceFileDefaultLibrary(node.getSourceFile()));
  }

  mention(type) {
    return this.names.get(type) ?? this.spell(type);
  }

  spell(type) {
    const { checker } = this;
    const mentions = (types) => types.map((each) => this.mention(each));
    if (type.flags & TypeFlags.Any) throw new Error('The library exports a type that is `any`.');
    if (type.isUnion() && !(type.flags & TypeFlags.Boolean)) return this.union(type.types);
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return checker.typeToString(type);
    if (checker.isTupleType(type)) return `[${mentions(checker.getTypeArguments(type))}]`;
    if (checker.isArrayType(type)) return `(${mentions(checker.getTypeArguments(type))})[]`;
    if (type.symbol?.flags & SymbolFlags.Interface && this.isBuiltIn(type.symbol)) {
      const given = type.typeArguments ?? [];
      return (
        type.symbol.name + (given.length > 0 ? `<${mentions(given.slice(0, type.target.typeParameters.length))}>` : '')
      );
    }
    const [call] = checker.getSignaturesOfType(type, SignatureKind.Call);
    if (call) return `(${this.signature(call, '=>')})`;
    const indices = checker
      .getIndexInfosOfType(type)
      .map((index) => `${index.isReadonly ? 'readonly ' : ''}[key: string]: ${this.mention(index.type)};`);
    return `{\n${[...indices, ...checker.getPropertiesOfType(type).map((each) => this.member(each))].join('\n')}\n}`;
  }

  /** The compiler flattens unions, so those that have a name are gathered again. */
  union(members) {
    const texts = [];
    let rest = members;
    for (const [named, name] of [...this.names, [this.checker.getBooleanType(), 'boolean']]) {
      if (!named.isUnion() || named.types === members || !named.types.every((each) => rest.includes(each))) continue;
      texts.push(name);
      rest = rest.filter((each) => !named.types.includes(each));
    }
    const isBlank = (type) => Number(Boolean(type.flags & (TypeFlags.Null | TypeFlags.Undefined)));
    const ordered = rest.toSorted((a, b) => isBlank(a) - isBlank(b));
    return [...texts, ...ordered.map((each) => this.mention(each))].join(' | ');
  }

  member(symbol) {
    const isReadonly =
      symbol.valueDeclaration && ts.getCombinedModifierFlags(symbol.valueDeclaration) & ts.ModifierFlags.Readonly;
    const name = `${isReadonly ? 'readonly ' : ''}${symbol.name}${symbol.flags & SymbolFlags.Optional ? '?' : ''}`;
    return `${this.comment(symbol)}${name}: ${this.mention(this.checker.getTypeOfSymbol(symbol))};`;
  }

  parameters({ parameters }) {
    const { checker } = this;
    const texts = parameters.map((symbol) => {
      const mark = checker.isOptionalParameter(symbol.valueDeclaration) ? '?' : '';
      return `${symbol.name}${mark}: ${this.mention(checker.getTypeFromTypeNode(symbol.valueDeclaration.type))}`;
    });
    return `(${texts})`;
  }

  signature(signature, arrow) {
    return `${this.parameters(signature)} ${arrow} ${this.mention(signature.getReturnType())}`;
  }
}

export async function writeDeclarations(entry, path) {
  const style = { ...(await resolveConfig(entry)), parser: 'typescript' };
  writeFileSync(path, await format(new Declarations(entry).text(), style));
}
