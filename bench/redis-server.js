// A Redis of one's own on the loopback interface, for the benchmark and the tests of queues.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server that saves nothing, and waits until it is ready. */
export async function startRedis({ port, password = '' } = {}) {
  port ??= await freePort();
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--requirepass', password];
  const server = spawn('redis-server', settings, { cwd: tmpdir(), stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(server, 'close');
  let log = '';
  await new Promise((resolve, reject) => {
    server.stdout.on('data', (chunk) => /Ready to accept/.test((log += chunk)) && resolve());
    closed.then(() => reject(new Error(`redis-server did not start:\n${log}`)), reject);
  });
  return {
    port,
    url: `redis://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${port}`,
    async stop() {
      server.kill('SIGKILL');
      await closed;
    },
  };
}
