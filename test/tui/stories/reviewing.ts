import * as user from '../steps.js'

const THREE_CHANGES = [
  user.set('.users[1].name', 'Cy'),
  user.goTo('.users[0].id'),
  user.DELETE,
  user.FIRST_ROW,
  user.ADD,
  user.answer('n: 1'),
]

export const REVIEWING = {
  diff: {
    'shows what a save would write': {
      in: 's.yaml',
      steps: [user.set('.port', '81'), user.SHOW_DIFF],
      shows: /-port: 80 # web *\n \+port: 81 # web/,
    },
    'goes by the last save': {
      in: 's.yaml',
      steps: [user.set('.port', '81'), user.SAVE, user.SHOW_DIFF],
      shows: 'a save would change nothing',
    },
  },
  'next-change': {
    'goes to the marks in the margin': {
      in: 'd.json',
      steps: [...THREE_CHANGES, user.FIRST_ROW, user.NEXT_CHANGE],
      path: '.users[0].name',
      shows: [/^-› +name: "Ada"/m, /^~ +name: "Cy"/m, /^\+ +n: 1/m],
    },
    'goes round': {
      in: 'd.json',
      steps: [...THREE_CHANGES, user.NEXT_CHANGE, user.NEXT_CHANGE],
      path: '.users[1].name',
    },
    'finds none after a save': {
      in: 'd.json',
      steps: [...THREE_CHANGES, user.SAVE, user.NEXT_CHANGE],
      shows: 'there are no changes',
    },
    'passes over rows that are out of view': {
      in: 'pets.csv',
      flags: { where: '.id == 4' },
      steps: [user.command('jq .[].age = 0'), user.NEXT_CHANGE],
      path: '.[3].age',
    },
  },
  'previous-change': {
    'opens the folds on its way': {
      in: 'd.json',
      steps: [...THREE_CHANGES, user.FOLD_ALL, user.PREVIOUS_CHANGE],
      path: '.users[1].name',
    },
    'finds the end of a list that was cut': {
      in: 's.yaml',
      steps: [user.LAST_ROW, user.DELETE, user.FIRST_ROW, user.PREVIOUS_CHANGE],
      shows: /^-› +\[0\]: "alpha"/m,
    },
  },
}
