/** What a user types, under names that let a test read as a story. The keys are those of the vim keymap. */
export const DOWN = 'j'
export const UP = 'k'
export const LEFT = 'h'
export const RIGHT = 'l'
export const PAGE_DOWN = '<C-f>'
export const PAGE_UP = '<C-b>'
export const HALF_PAGE_DOWN = '<C-d>'
export const HALF_PAGE_UP = '<C-u>'
export const FIRST_ROW = 'gg'
export const LAST_ROW = 'G'
export const NEXT_SIBLING = 'J'
export const PREVIOUS_SIBLING = 'K'
export const NEXT_PARENT_SIBLING = ']p'
export const JUMP_BACK = '<C-o>'
export const JUMP_FORWARD = '<Tab>'
export const UP_A_LEVEL = '<BS>'

export const TOGGLE_FOLD = '<Space>'
export const UNFOLD_ALL = 'zR'
export const FOLD_ALL = 'zM'
export const UNFOLD_ITEMS = 'za'
export const FOLD_ITEMS = 'zA'
export const SWITCH_VIEW = 'T'
export const SORT = 's'
export const VIEW_VALUE = 'v'

export const SUMMARISE = 'F'
export const HIDE_COLUMN = '-'
export const FIRST_COLUMN = '0'
export const LAST_COLUMN = '$'

export const SEARCH_FOR_KEY = '*'
export const NEXT_MATCH = 'n'
export const PREVIOUS_MATCH = 'N'
export const START_JQ = '.'
export const START_CEL = '_'
export const APPLY = 'A'
export const PRINT_RESULT = 'Q'
export const COPY_COMMAND = 'yx'

export const EDIT = 'e'
export const ADD = 'a'
export const RENAME = 'r'
export const DELETE = 'd'
export const INSERT_AFTER = 'o'
export const INSERT_BEFORE = 'O'
export const COPY_NODE = 'yy'
export const PASTE = 'p'
export const PASTE_BEFORE = 'P'
export const MOVE_DOWN = '<M-j>'
export const MOVE_UP = '<M-k>'
export const SHOW_DIFF = 'D'
export const NEXT_CHANGE = ']c'
export const PREVIOUS_CHANGE = '[c'
export const OPEN_EDITOR = 'E'
export const UNDO = 'u'
export const REDO = '<C-r>'

export const COPY_PATH = 'yp'
export const COPY_KEY = 'yk'
export const COPY_VALUE = 'yv'
export const COPY_SUBTREE = 'ys'
export const COPY_DOCUMENT = 'yj'
export const COPY_JQ_PATH = 'yq'
export const COPY_CEL_PATH = 'yc'
export const COPY_JSONPATH = 'y$'
export const COPY_QUERY = 'ye'

export const NEXT_THEME = 't'
export const SETTINGS = 'S'
export const HELP = '?'
export const PICK_FILE = '<C-p>'
export const SAVE_AND_QUIT = 'ZZ'
export const QUIT = 'q'
export const INTERRUPT = '<C-c>'

export const ENTER = '<Enter>'
export const ESC = '<Esc>'
export const COMPLETE = '<Tab>'
export const ACCEPT_GREY_TEXT = '<Right>'
export const RECALL_EARLIER = '<Up>'
export const RECALL_LATER = '<Down>'
export const CLEAR_LINE = '<C-u>'

/** Types into the open prompt, after what it holds, and presses Enter. */
export const answer = (text) => text + ENTER
/** The same, in place of what it holds. */
export const replaceWith = (text) => CLEAR_LINE + answer(text)
export const command = (line) => `:${answer(line)}`
export const goTo = (path) => command(`select-path ${path}`)
export const search = (text) => `/${answer(text)}`
export const filter = (text) => `f${answer(text)}`
/** Leaves the query's line open. */
export const typeQuery = (text) => START_JQ + CLEAR_LINE + text
export const setBookmark = (letter) => `m${letter}`
export const goToBookmark = (letter) => `'${letter}`
export const SAVE = command('w')
export const where = (predicate) => `W${replaceWith(predicate)}`
/** Goes on into the query's result. */
export const query = (text) => typeQuery(text) + ENTER
export const set = (path, text) => goTo(path) + EDIT + replaceWith(text)
export const foldTo = (depth) => `z${depth}`
