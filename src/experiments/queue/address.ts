import { OptionError } from '../../base/errors.js';

const DEFAULT_PORT = 6379;

export interface QueueAddress {
  /** Host and port: all that a message may show. */
  readonly label: string;
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly isSecure: boolean;
}

/** Bytes that are not escaped as they should be are taken as they stand. */
function unescaped(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    return text;
  }
}

/** Reads a Redis URL. No error repeats any of it, since in a malformed URL any part may be the password. */
export function parseAddress(text: string, fallbackPassword?: string): QueueAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isPlain = url?.hostname && /^(\/\d*)?$/.test(url.pathname) && !/[?#]/.test(text);
  if (!isPlain || !/^rediss?:$/.test(url.protocol)) {
    throw new OptionError(
      '--queue must have the form redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss://... for TLS. ' +
        'In a password, write / as %2F, ? as %3F and # as %23',
    );
  }
  const port = url.port === '' ? DEFAULT_PORT : Number(url.port);
  // As for redis-cli, one word before the @ is a password.
  const isPasswordAlone = url.password === '' && !fallbackPassword;
  return {
    label: `${url.hostname}:${port}`,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    db: Number(url.pathname.slice(1)),
    username: isPasswordAlone ? undefined : unescaped(url.username),
    password: unescaped(isPasswordAlone ? url.username : url.password) ?? (fallbackPassword || undefined),
    isSecure: url.protocol === 'rediss:',
  };
}
