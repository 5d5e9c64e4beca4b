// Finds hypermetric inequalities that the vectors break. Each search keeps a set of literals, and in
// `field` the dot product of every vector with their sum.
import { NONE } from "../../constants";
import { LONGEST_CUT, Semidefinite } from "./semidefinite";

/** A lane holds a magnitude's leading bits above a vertex, so that one maximum finds both. */
const VERTEX_MASK: i32 = 4095;
/** A cut is added if its sum's square, which should be 1 or more, is below this. */
const BROKEN_BELOW: f32 = 0.955;
const TRIANGLES_PER_VERTEX: i32 = 4;
const TRIES_PER_TRIANGLE: i32 = 4;
/** The share of the searches from a pentagon that make it longer. */
const HEPTAGON_SHARE: f64 = 0.1;

export function fillGram(own: Semidefinite, from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    const row = own.gram.from(i * own.stride).fill(0, own.stride);
    for (let j = 0; j <= i; j++) row[j] = own.gram[j * own.stride + i] = own.productOf(i, j);
    own.work += 5 * i;
  }
}

/** For each of these vertices, adds the most broken triangles on a few of its pairs that have a cost. */
export function addTriangles(own: Semidefinite, from: i32, to: i32): void {
  const literals = own.cuts.literals;
  for (let i = from; i < to; i++) {
    let count = 0;
    for (let j = 0; j < own.graph.size; j++)
      if (own.costs[i * own.stride + j] !== 0) own.places[count++] = j;
    for (let triangle = 0; triangle < TRIANGLES_PER_VERTEX && count > 0; triangle++) {
      const start = literals.length;
      let least = BROKEN_BELOW;
      let second = NONE;
      let third = NONE;
      for (let tries = 0; tries < TRIES_PER_TRIANGLE; tries++) {
        literals.push(2 * i);
        literals.push(2 * own.places[own.below(count)] + (tries & 1));
        sumField(own, start);
        literals.push(mostOpposed(own, start, NONE));
        addToField(own, literals[start + 2]);
        const square = squareOf(own, start);
        if (square < least) {
          least = square;
          second = literals[start + 1];
          third = literals[start + 2];
        }
        literals.length = start;
      }
      if (second === NONE) continue;
      literals.push(2 * i);
      literals.push(second);
      literals.push(third);
      own.addCut(start, 0);
    }
  }
}

/** Takes random cuts, makes most of them two literals longer, and changes one literal at a time while that helps. */
export function addLongerCuts(own: Semidefinite, tries: i32): void {
  const cuts = own.cuts;
  const literals = cuts.literals;
  for (let left = tries; left > 0 && cuts.count > 0; left--) {
    const cut = cuts.at(own.below(cuts.count));
    const start = literals.length;
    for (let k = 0; k < cut.length; k++) literals.push(literals[cut.start + k]);
    sumField(own, start);
    if (cut.length === 3 || (cut.length < LONGEST_CUT && own.fraction() < HEPTAGON_SHARE)) {
      // These two cancel, so the field stays as it is.
      const literal = own.below(2 * own.graph.size);
      literals.push(literal);
      literals.push(literal ^ 1);
    }
    const length = literals.length - start;
    for (let turn = 0, unchanged = 0; unchanged < length && turn < 3 * length; turn++) {
      const place = start + ((turn + length - 1) % length);
      addToField(own, literals[place] ^ 1);
      const best = mostOpposed(own, start, place);
      unchanged = best === literals[place] ? unchanged + 1 : 1;
      literals[place] = best;
      addToField(own, best);
    }
    if (squareOf(own, start) < BROKEN_BELOW) own.addCut(start, 0);
    else literals.length = start;
  }
}

function sumField(own: Semidefinite, start: i32): void {
  const literals = own.cuts.literals;
  for (let j = 0; j < own.stride; j += 4)
    v128.store(changetype<usize>(own.field.from(j)), f32x4.splat(0));
  for (let k = start; k < literals.length; k++) addToField(own, literals[k]);
}

function addToField(own: Semidefinite, literal: i32): void {
  const row = changetype<usize>(own.gram.from((literal >> 1) * own.stride));
  const field = changetype<usize>(own.field);
  const sign = i32x4.splat(literal << 31);
  for (let at: usize = 0, end = <usize>own.stride * 4; at < end; at += 16)
    v128.store(field + at, f32x4.add(v128.load(field + at), v128.xor(sign, v128.load(row + at))));
  own.work += 10 + own.stride / 4;
}

/** The square of the sum of the literals from `start` on. */
function squareOf(own: Semidefinite, start: i32): f32 {
  const literals = own.cuts.literals;
  let square: f32 = 0;
  for (let k = start; k < literals.length; k++)
    square += literals[k] & 1 ? -own.field[literals[k] >> 1] : own.field[literals[k] >> 1];
  return square;
}

/** The literal that points most against the field. Of those from `start` on, only that at `place` may be chosen. */
function mostOpposed(own: Semidefinite, start: i32, place: i32): i32 {
  const literals = own.cuts.literals;
  const field = own.field;
  const hidden = own.hidden;
  for (let k = start; k < literals.length; k++) {
    hidden[k - start] = field[literals[k] >> 1];
    if (k !== place) field[literals[k] >> 1] = 0;
  }
  let most = i32x4.splat(0);
  let vertices = i32x4(0, 1, 2, 3);
  for (let j = 0, end = own.stride; j < end; j += 4) {
    const values = v128.load(changetype<usize>(field.from(j)));
    const magnitudes = v128.and(values, i32x4.splat(i32.MAX_VALUE - VERTEX_MASK));
    most = i32x4.max_s(most, v128.or(magnitudes, vertices));
    vertices = i32x4.add(vertices, i32x4.splat(4));
  }
  for (let k = literals.length - 1; k >= start; k--) field[literals[k] >> 1] = hidden[k - start];
  most = i32x4.max_s(most, i32x4.shuffle(most, most, 2, 3, 0, 1));
  const best = max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1));
  const vertex = min(best & VERTEX_MASK, own.graph.size - 1);
  own.work += 20 + own.stride / 4;
  return 2 * vertex + i32(field[vertex] > 0);
}
