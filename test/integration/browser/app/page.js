import { scenarios } from "./scenarios.js";

const seen = { started: 0, answers: 0, copies: 0, violations: [] };
document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => {
  seen.violations.push(effectiveDirective);
});

globalThis.Worker = class extends Worker {
  constructor(...args) {
    super(...args);
    seen.started++;
    this.addEventListener("message", ({ data }) => data.solution && seen.answers++);
  }

  postMessage(order, transfer) {
    seen.copies += transfer.length;
    super.postMessage(order, transfer);
  }
};

/** Plays a scenario, and adds what the page saw of it. */
globalThis.play = async (name, ...args) => {
  // Code that the debugger calls directly is excused from the page's policy.
  await new Promise((resolve) => setTimeout(resolve));
  Object.assign(seen, { started: 0, answers: 0, copies: 0 });
  const frames = [];
  let request = requestAnimationFrame(function onFrame() {
    frames.push(performance.now());
    request = requestAnimationFrame(onFrame);
  });
  const value = await scenarios[name](...args);
  cancelAnimationFrame(request);
  return { value, frames, isolated: crossOriginIsolated, ...seen };
};
