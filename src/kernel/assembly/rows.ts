import { get } from "./memory";
import { loadWeights } from "./vectors";

/** sums = the sum of the `count` rows in `list`. The caller ensures that `Sum` is wide enough. */
export function sumRows<Weight, Sum>(
  sums: usize,
  rows: usize,
  stride: usize,
  list: usize,
  count: i32,
): void {
  const rowBytes = stride * sizeof<Weight>();
  const step = (16 / sizeof<Sum>()) * sizeof<Weight>();
  const end = sums + stride * sizeof<Sum>();
  for (let at = sums; at < end; at += 16) v128.store(at, i32x4.splat(0));
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const a = rows + <usize>get<i32>(list, k) * rowBytes;
    const b = rows + <usize>get<i32>(list, k + 1) * rowBytes;
    const c = rows + <usize>get<i32>(list, k + 2) * rowBytes;
    const d = rows + <usize>get<i32>(list, k + 3) * rowBytes;
    for (let at = sums, j: usize = 0; at < end; at += 16, j += step) {
      const ab = v128.add<Sum>(loadWeights<Weight, Sum>(a + j), loadWeights<Weight, Sum>(b + j));
      const cd = v128.add<Sum>(loadWeights<Weight, Sum>(c + j), loadWeights<Weight, Sum>(d + j));
      v128.store(at, v128.add<Sum>(v128.load(at), v128.add<Sum>(ab, cd)));
    }
  }
  for (; k < count; k++) {
    let row = rows + <usize>get<i32>(list, k) * rowBytes;
    for (let at = sums; at < end; at += 16, row += step) {
      v128.store(at, v128.add<Sum>(v128.load(at), loadWeights<Weight, Sum>(row)));
    }
  }
}

export function negateRow<Weight>(row: usize, bytes: usize): void {
  for (let at = row; at < row + bytes; at += 16) v128.store(at, v128.neg<Weight>(v128.load(at)));
}

/** Adds `times` a row of `count` weights to as many 32-bit floats. */
export function addScaledRow<Weight>(sums: usize, row: usize, count: usize, times: f32): void {
  const factor = f32x4.splat(times);
  for (let at = sums; at < sums + 4 * count; at += 16, row += 4 * sizeof<Weight>()) {
    const weights = isFloat<Weight>()
      ? i64x2.shuffle(
          f32x4.demote_f64x2_zero(v128.load(row)),
          f32x4.demote_f64x2_zero(v128.load(row, 16)),
          0,
          2,
        )
      : f32x4.convert_i32x4_s(loadWeights<Weight, i32>(row));
    v128.store(at, f32x4.add(v128.load(at), f32x4.mul(factor, weights)));
  }
}
