import { InputError } from '../src/base/errors.js';
import { asCertificate, type Certificate, isRecord } from '../src/certify/certificate.js';
import { type Verdict, verify } from '../src/problems/checks/verify.js';
import type { MachineOptions } from '../src/problems/machine-options.js';
import { type GraphOptions, inputName, loadGraphs } from './input.js';
import { blame, readDocuments } from './json-files.js';
import { loadForms } from './qubo-input.js';
import { printable } from './text.js';

export interface VerifyFlags extends GraphOptions, MachineOptions {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

const REJECTED = 1;

/** How the graph was read when the certificate was made, unless the flags say otherwise. */
function readingOf(certificate: Certificate, flags: VerifyFlags): GraphOptions {
  const { reading } = certificate as { reading?: unknown };
  const recorded = (key: string): string | undefined =>
    isRecord(reading) && typeof reading[key] === 'string' ? reading[key] : undefined;
  return {
    format: flags.format ?? recorded('format'),
    weight: flags.weight ?? recorded('weight'),
    unweighted: flags.unweighted ?? certificate.options.unweighted === true,
  };
}

function verdictText(
  { problem, valid, reason, bound, value, optimal }: Verdict,
  { options }: Certificate,
): string {
  if (!valid) return `rejected: ${printable(reason ?? '')}\n`;
  const stated = Object.entries(options).flatMap(([key, given]) =>
    given === true ? key : given ? `${key} ${given}` : [],
  );
  const findings = [
    bound !== null && `the bound ${bound} is proved`,
    value !== null && `the solution is valid and worth ${value}`,
    optimal && 'it is optimal',
  ];
  return (
    printable(`verified: ${[problem, ...stated].join(', ')}: ${findings.filter(Boolean).join('; ')}`) + '\n'
  );
}

/** Checks each graph of a file against the certificate on the same line of another. */
export async function verifyFiles(file: string, path: string, flags: VerifyFlags): Promise<void> {
  try {
    const certificates = (await readDocuments(path)).map(asCertificate);
    const load = certificates[0].problem === 'qubo' ? loadForms : loadGraphs;
    let count = 0;
    for await (const graph of load(file, readingOf(certificates[0], flags))) {
      const certificate = certificates[count++];
      if (!certificate)
        throw new InputError(`there is no certificate for graph ${count} of ${inputName(file)}`);
      let verdict = await verify(graph, certificate, { threads: flags.threads, backend: flags.backend });
      if (flags.complement && certificate.options.complement !== true) {
        const reason = 'the certificate is for the graph itself, not for its complement';
        verdict = { ...verdict, valid: false, reason, bound: null, value: null, optimal: false };
      }
      if (flags.json) process.stdout.write(`${JSON.stringify(verdict)}\n`);
      else if (!flags.quiet) process.stdout.write(verdictText(verdict, certificate));
      if (!verdict.valid) process.exitCode = REJECTED;
    }
    if (count < certificates.length) {
      throw new InputError(`there are ${certificates.length} certificates, for a file of ${count} graphs`);
    }
  } catch (error) {
    throw blame(error, path);
  }
}
