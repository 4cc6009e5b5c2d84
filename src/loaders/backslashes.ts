/** For `hidesText`: a backslash, not itself escaped, that may start the code of a character or join two lines. */
export const HIDING_BACKSLASH = /\\(?<!\\\\)(?:\\\\)*[^"\\/nrt]/
