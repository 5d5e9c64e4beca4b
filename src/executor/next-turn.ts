const waiting: (() => void)[] = [];
let channel: MessageChannel | undefined;

/** Settles after the event loop has had a turn. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") setImmediate(resolve);
    else if (typeof MessageChannel === "function") afterMessage(resolve);
    else setTimeout(resolve);
  });
}

/** Browsers stretch a timer to 4 ms, and to a second in a hidden tab, but never delay a message. */
function afterMessage(resume: () => void): void {
  channel ??= new MessageChannel();
  const { port1, port2 } = channel;
  port1.onmessage ??= (): void => {
    waiting.shift()?.();
    // A port that listens would keep a process alive.
    if (waiting.length === 0) port1.onmessage = null;
  };
  waiting.push(resume);
  port2.postMessage(0);
}
