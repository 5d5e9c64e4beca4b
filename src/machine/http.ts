import { badSecret } from "./bridge-options";
import { replyTooLong } from "./dimod-reply";

interface Dispatcher {
  dispatch(options: object, handler: object): boolean;
}

/** Node's own dispatcher, or the one that the caller has set, without its time-outs of 300 s. */
const PATIENT_DISPATCHER: Dispatcher = {
  dispatch(options: object, handler: object): boolean {
    const [first, second] = [1, 2].map(
      (version): Dispatcher =>
        Reflect.get(globalThis, Symbol.for(`undici.globalDispatcher.${version}`)),
    );
    const dispatcher = ("onRequestStart" in handler && second) || first;
    return dispatcher.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
  },
};

/** A request that only its signal can cut short. A redirect would carry a token away, so none is followed. */
export function fetchPatiently(url: URL, request: RequestInit): Promise<Response> {
  // `dispatcher` is Node's option and `timeout` Bun's. Other runtimes ignore them.
  const unlimited: object = { dispatcher: PATIENT_DISPATCHER, timeout: false };
  return fetch(url, { ...request, ...unlimited, redirect: "manual" });
}

/** The message leaves the address out, as it may hold a secret. */
export function checkedUrl(where: string, given: string | URL, expected: string): URL {
  if (given === undefined) throw badSecret(where, "missing", expected);
  if (!URL.canParse(given)) throw badSecret(where, "no URL", expected);
  const url = new URL(given);
  if (!/^https?:$/.test(url.protocol)) throw badSecret(where, "of another scheme", expected);
  if (url.username || url.password) throw badSecret(where, "one with a login", expected);
  return url;
}

export async function readText({ body }: Response, maxBytes: number): Promise<string> {
  if (!body) return "";
  const stream = body.getReader();
  const decoder = new TextDecoder();
  for (let text = "", bytes = 0; ; ) {
    const { done, value } = await stream.read();
    if (done) return text + decoder.decode();
    bytes += value.length;
    if (bytes > maxBytes) {
      await stream.cancel();
      throw replyTooLong(maxBytes);
    }
    text += decoder.decode(value, { stream: true });
  }
}

/** Retry-After holds either seconds or a date, which is in UTC unless it says otherwise. */
export function waitAskedFor(headers: Headers): number {
  const header = headers.get("retry-after") ?? "";
  if (/^\d+(\.\d+)?$/.test(header)) return 1000 * Number(header);
  const hasZone = /(GMT|UTC?|[ECMP][SD]T|Z|\d\d:\d\d(:[\d.]+)? ?[+-]\d\d:?\d\d)$/i.test(header);
  const date = hasZone ? header : header + (/\dT\d/.test(header) ? "Z" : " GMT");
  return Math.max(0, Date.parse(date) - Date.now() || 0);
}
