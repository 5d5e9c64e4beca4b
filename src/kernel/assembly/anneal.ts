import { get } from "./memory";
import { Walk } from "./walk";

/** The length of the table of exponentially distributed floats that kernel/noise.ts lays out. */
export const NOISE_LENGTH: i32 = 4096;

/** Offers each variable in `from … to − 1` one Metropolis flip. Returns how many flipped. */
export function annealSweep<W extends Walk>(
  walk: W,
  from: i32,
  to: i32,
  temperature: f64,
  noise: usize,
): i32 {
  const turn = <i32>(walk.random() >> 8);
  const stride = <i32>(walk.random() >> 20) | 1;
  let flips = 0;
  for (let i = from; i < to; i++) {
    const allowance = temperature * <f64>get<f32>(noise, (turn + i * stride) & (NOISE_LENGTH - 1));
    if (walk.gainOf(i) >= allowance) continue;
    walk.flip(i);
    flips++;
    if (walk.overflowed) break;
  }
  return flips;
}
