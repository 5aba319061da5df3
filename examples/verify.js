// A certificate is plain JSON, which anyone who has the graph can check: node examples/verify.js
import { stableSet, verify } from 'graphsdp';
import { petersen } from 'graphsdp/generators';

const { certificate } = await stableSet(petersen(), { certificate: true });
const saved = JSON.stringify(certificate);

const { valid, bound, value, optimal } = await verify(petersen(), JSON.parse(saved));
console.log({ valid, bound, value, optimal });

const forged = await verify(petersen(), { ...JSON.parse(saved), bound: 3 });
console.log(`A bound of 3 is ${forged.valid ? 'accepted' : `rejected: ${forged.reason}`}`);
