// Class instances as data, and a function of one's own in CEL.
import { evaluate, fromJS, toJS } from 'lazy-json'

class Boat {
  constructor(name, feet) {
    this.name = name
    this.feet = feet
  }
}

const metres = { signature: 'metres(double): double', handler: (feet) => feet * 0.3048, hint: 'Feet as metres' }
const fleet = fromJS([new Boat('Tern', 26), new Boat('Skua', 52)])
for (const names of evaluate('_.filter(b, metres(b.feet) > 10).map(b, b.name)', fleet, { functions: [metres] })) {
  console.log(toJS(names))
}
