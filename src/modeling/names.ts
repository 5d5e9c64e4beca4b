/**
 * The names, with a suffix wherever one repeats: a made-up name such as "v#0" may be a user's
 * name too. Those for which `hasPriority` holds are the last to be changed.
 */
export function distinct(
  names: readonly string[],
  hasPriority: (place: number) => boolean = () => false,
): string[] {
  const result = [...names];
  const taken = new Set<string>();
  for (const isFirstPass of [true, false]) {
    for (let place = 0; place < names.length; place++) {
      if (hasPriority(place) !== isFirstPass) continue;
      while (taken.has(result[place])) result[place] += `#${place}`;
      taken.add(result[place]);
    }
  }
  return result;
}
