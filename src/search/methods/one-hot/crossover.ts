import { NONE } from "../../../kernel/constants";
import type { Random } from "../../../support/random";
import type { ChoicePart } from "../../parts/choices";

/** Each group's option. */
export type Chosen = Int32Array;

/** The options that are set at `point`, and random ones where none is. */
export function chosenAt(
  part: ChoicePart,
  point: Float64Array | undefined,
  random: Random,
): Chosen {
  const chosen = new Int32Array(part.firstOption.length - 1).fill(NONE);
  part.variable.forEach((j, option) => {
    if (point?.[j] === 1) chosen[part.groupOf[option]] = option;
  });
  return completed(part, chosen, random);
}

export function crossOf(part: ChoicePart, mother: Chosen, father: Chosen, random: Random): Chosen {
  return part.colourOf
    ? completed(part, byColourClasses(part, part.colourOf, [mother, father], random), random)
    : mother.map((option, group) => (random.below(2) === 0 ? option : father[group]));
}

/** The parents take turns to pass on their largest class of groups that are left (Galinier and Hao, 1999). */
function byColourClasses(
  { firstOption }: ChoicePart,
  colourOf: Int32Array,
  parents: readonly Chosen[],
  random: Random,
): Chosen {
  const count = 1 + colourOf.reduce((most, colour) => Math.max(most, colour));
  const unused = random.shuffle(Array.from({ length: count }, (_, colour) => colour));
  const child = parents[0].map((option) => (colourOf[option] === NONE ? option : NONE));
  const classes = parents.map((parent) => {
    const members = unused.map((): number[] => []);
    for (const [group, option] of parent.entries()) members[colourOf[option]]?.push(group);
    return members;
  });
  const sizes = classes.map((members) => members.map(({ length }) => length));
  const candidates = [...unused];
  for (let turn = 0; turn < count; turn++) {
    const own = sizes[turn % 2];
    const largest = candidates.reduce((a, b) => (own[b] > own[a] ? b : a));
    const [colour] = unused.splice(Math.max(0, unused.indexOf(largest)), 1);
    for (const group of classes[turn % 2][largest]) {
      if (child[group] !== NONE) continue;
      const place = colourOf.subarray(firstOption[group], firstOption[group + 1]).indexOf(colour);
      if (place >= 0) child[group] = firstOption[group] + place;
      for (const [k, parent] of parents.entries()) sizes[k][colourOf[parent[group]]]--;
    }
  }
  return child;
}

function completed({ firstOption, variable }: ChoicePart, chosen: Chosen, random: Random): Chosen {
  return chosen.map((given, group) => {
    let option = given;
    while (option === NONE || variable[option] === NONE)
      option = firstOption[group] + random.below(firstOption[group + 1] - firstOption[group]);
    return option;
  });
}
