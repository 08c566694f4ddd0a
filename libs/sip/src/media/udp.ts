import { createSocket, type Socket } from 'node:dgram';
import { isIP, isIPv6 } from 'node:net';
import type { HostPort } from '../address';

export function bindUdp({ host, port }: HostPort, recvBufferSize?: number): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const socket = createSocket({
      type: isIPv6(host) ? 'udp6' : 'udp4',
      ipv6Only: isIPv6(host),
      recvBufferSize,
      // We send only to IP addresses. Node's own look-up would put each packet off until the caller returns.
      lookup: (address, _options, done) => done(null, address, isIP(address)),
    });
    const fail = (error: Error): void => {
      socket.close();
      reject(error);
    };
    socket.once('error', fail).bind({ address: host, port, exclusive: true }, () => {
      // A datagram that cannot be sent is one more lost packet.
      socket.off('error', fail).on('error', () => undefined);
      resolve(socket);
    });
  });
}
