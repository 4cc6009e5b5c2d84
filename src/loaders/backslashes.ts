/** For `hidesText`: a backslash that may start the code of a character, or join two lines. */
export const HIDING_BACKSLASH = /\\[^"\\/nrt]/
