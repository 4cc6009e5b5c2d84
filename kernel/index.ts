// The JSON kernel, in AssemblyScript. src/tree/json/kernel.ts describes these exports and drives them.
export { NODES, PATCHES, ROOTS, FIELD_NOTES, FORMAT_INPUT, FORMAT_OUTPUT, CHUNK } from './memory'
export { beginScan, openFrame, reserveInput, scan, REPORT } from './scan'
export { beginFormat, format, formatted } from './format'
export { addField, nextFieldName } from './fields'
