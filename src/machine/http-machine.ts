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
import { ReplyReader } from "./dimod-reply";
import { dimodRequest } from "./dimod-request";
import { isPassingStatus, machineFault, systemCodeOf } from "./faults";
import { checkedUrl, fetchPatiently, readText, waitAskedFor } from "./http";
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
  const url = checkedUrl(
    "options.url",
    options.url,
    "an absolute http or https URL, with any password in options.headers",
  );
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
      const response = await fetchPatiently(url, { method: "POST", headers, body, signal });
      const text = readText(response, maxReplyBytes);
      if (response.ok) return await text;
      throw refusal(url, response, secrets.quote(await text.catch(() => "")));
    } catch (error) {
      if (isQuboError(error)) throw error;
      // The original is not kept as the cause, since it may hold the address or the headers.
      const reason = systemCodeOf(error) ?? secrets.quote(messageOf(Object(error).cause ?? error));
      throw machineFault(`The connection to ${url.origin} failed (${reason}); expected a reply.`, {
        // After a time-out the job is still running, and another would be billed as well.
        retryable: !/^UND_ERR_(HEADERS|BODY)_TIMEOUT$/.test(reason),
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
    retryAfterMs: waitAskedFor(headers),
  });
}
