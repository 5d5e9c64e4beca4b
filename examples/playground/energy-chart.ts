import uPlot from "uplot";
import { COLOURS } from "./drawing";

/** The best energy against time. */
export class EnergyChart {
  readonly #plot: uPlot;
  #seconds: number[] = [];
  #energies: number[] = [];

  constructor(box: HTMLElement) {
    const size = (): { width: number; height: number } => ({
      width: box.clientWidth,
      height: box.clientHeight,
    });
    const line = { stroke: COLOURS.blue, width: 2, paths: uPlot.paths.stepped?.({ align: 1 }) };
    const options: uPlot.Options = {
      ...size(),
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false } },
      axes: [{ label: "Seconds" }, { size: 80 }],
      series: [{}, line],
    };
    this.#plot = new uPlot(options, [[], []], box);
    new ResizeObserver(() => this.#plot.setSize(size())).observe(box);
  }

  clear(): void {
    this.#seconds = [];
    this.#energies = [];
    this.draw();
  }

  add(elapsedMs: number, energy: number): void {
    // A level stretch needs only its two ends.
    if (this.#energies.at(-2) === energy) {
      this.#seconds.pop();
      this.#energies.pop();
    }
    this.#seconds.push(elapsedMs / 1000);
    this.#energies.push(energy);
  }

  draw(): void {
    this.#plot.setData([this.#seconds, this.#energies]);
  }
}
