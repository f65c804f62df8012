export { previewColumns, readTable, scanTable } from '../read';
