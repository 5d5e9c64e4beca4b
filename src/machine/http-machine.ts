import type { IsingModel } from "../problem/ising-model";
import { CHECKED_APART, checkOptions } from "../support/checks";
import { isQuboError, messageOf, type QuboError } from "../support/errors";
import { checkFits } from "./answers";
import {
  BRIDGE_RULES,
  type BridgeOptions,
  badSecret,
  bridgeSettings,
  textEntries,
} from "./bridge-options";
import { within } from "./deadline";
import { ReplyReader, replyTooLong } from "./dimod-reply";
import { dimodRequest } from "./dimod-request";
import { isPassingStatus, machineFault, systemCodeOf } from "./faults";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";
import { Secrets } from "./secrets";

/** Options for {@link httpMachine}. */
export interface HttpMachineOptions extends BridgeOptions {
  /** Where to post the problems. Errors name its origin only. */
  url: string | URL;
  /** Sent with every call. Their values are kept out of all errors. */
  headers?: Readonly<Record<string, string>>;
}

/**
 * A machine behind an HTTP endpoint. It posts a dimod `BinaryQuadraticModel` as JSON, and expects
 * a `SampleSet` back. It never tries twice, as calls may be billed: see {@link withRetries}.
 *
 * @example
 * ```ts
 * const machine = httpMachine({ url, size: 45, headers: { Authorization: `Bearer ${token}` } });
 * ```
 */
export function httpMachine(options: HttpMachineOptions): IsingMachine {
  checkOptions("options", options, {
    ...BRIDGE_RULES,
    url: CHECKED_APART,
    headers: CHECKED_APART,
  });
  const { size, concurrency, timeoutMs, maxReplyBytes } = bridgeSettings(options);
  const url = checkedUrl(options.url);
  const given = textEntries("options.headers", options.headers ?? {});
  const headers = checkedHeaders(given);
  const secrets = new Secrets([
    ...given.map(([, value]) => value),
    ...url.searchParams.values(),
    url.pathname,
    url.search,
  ]);
  const reader = new ReplyReader(secrets);
  let calls = 0;

  async function post(body: string, signal: AbortSignal): Promise<string> {
    try {
      // A redirect would carry the token to wherever the server points.
      const response = await fetch(url, {
        method: "POST",
        headers,
        body,
        signal,
        redirect: "manual",
      });
      const text = readText(response, maxReplyBytes);
      if (response.ok) return await text;
      throw refusal(url, response, secrets.quote(await text.catch(() => "")));
    } catch (error) {
      if (isQuboError(error)) throw error;
      // The original is not kept as the cause, since it may hold the address or the headers.
      const reason = systemCodeOf(error) ?? secrets.quote(messageOf(Object(error).cause ?? error));
      throw machineFault(`The connection to ${url.origin} failed (${reason}); expected a reply.`, {
        retryable: true,
      });
    }
  }

  return {
    size,
    concurrency,
    async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
      checkFits(problem, size);
      const body = dimodRequest(problem, context, ++calls);
      return within(timeoutMs, context, async (signal) =>
        reader.read(await post(body, signal), problem.size),
      );
    },
  };
}

function checkedUrl(given: string | URL): URL {
  const expected = "an absolute http or https URL, with any password in options.headers";
  if (given === undefined) throw badSecret("options.url", "missing", expected);
  if (!URL.canParse(given)) throw badSecret("options.url", "no URL", expected);
  const url = new URL(given);
  if (!/^https?:$/.test(url.protocol))
    throw badSecret("options.url", "of another scheme", expected);
  if (url.username || url.password) throw badSecret("options.url", "one with a login", expected);
  return url;
}

function checkedHeaders(entries: readonly [string, string][]): Headers {
  const headers = new Headers({ "content-type": "application/json", accept: "application/json" });
  for (const [k, [name, value]] of entries.entries()) {
    try {
      headers.set(name, value);
    } catch {
      throw badSecret(
        `Header ${k + 1} of options.headers`,
        "not legal in HTTP",
        "a name without spaces or colons, and a value of one line in Latin-1",
      );
    }
  }
  return headers;
}

async function readText({ body }: Response, maxBytes: number): Promise<string> {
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

function refusal(url: URL, { status, headers }: Response, quotedBody: string): QuboError {
  // A refusal of a token often quotes a part of it, which no filter would know.
  const advice =
    status === 401 || status === 403
      ? "Check the token in options.headers."
      : status < 400
        ? "Redirects are not followed."
        : `The body is ${quotedBody}.`;
  return machineFault(`${url.origin} answered HTTP ${status}; expected 200. ${advice}`, {
    status,
    retryable: isPassingStatus(status),
    retryAfterMs: waitAskedFor(headers.get("retry-after") ?? ""),
  });
}

/** Retry-After holds either seconds or a date. */
function waitAskedFor(header: string): number {
  if (/^\d+(\.\d+)?$/.test(header)) return 1000 * Number(header);
  return Math.max(0, Date.parse(header) - Date.now() || 0);
}
