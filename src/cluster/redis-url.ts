import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { QuboError } from "../support/errors";

const USUAL_PORT = 6379;

export interface RedisUrl {
  /** Fit to print. */
  readonly address: string;
  readonly options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
}

export function parseRedisUrl(text: unknown): RedisUrl {
  if (typeof text !== "string" || !URL.canParse(text)) throw refusal("is missing or malformed");
  const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
  if (protocol !== "redis:" && protocol !== "rediss:") throw refusal("has another scheme");
  if (hostname === "") throw refusal("has no host");
  if (!/^\/?\d*$/.test(pathname + search + hash)) throw refusal("has more than a database number");
  const host = hostname.replace(/^\[|\]$/g, "");
  const db = Number(pathname.slice(1));
  return {
    address: `${protocol}//${hostname}:${port || USUAL_PORT}${db === 0 ? "" : `/${db}`}`,
    options: {
      host,
      port: Number(port || USUAL_PORT),
      db,
      username: decoded(username),
      password: decoded(password),
      tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw refusal("has a stray %");
  }
}

/** The URL is never quoted: in a malformed one, there is no telling where the password is. */
function refusal(finding: string): QuboError {
  return new QuboError(
    "INVALID_OPTION",
    `The Redis URL ${finding}; expected redis://host[:port][/database], or rediss:// for TLS. ` +
      "Put any user:password@ before the host, with its punctuation percent-encoded.",
  );
}
