import { z } from 'zod';
import { InputError } from '#errors';
import { addressFilter, type AgentOptions, parseListenAddress, parsePortRange } from '#sip';

export type LineConfig = Omit<AgentOptions, 'onNotice'>;

export const LINE_ENVIRONMENT = z.object({
  ECALL_SIP_LISTEN: z.string().optional(),
  ECALL_SIP_PUBLIC_HOST: z.union([z.ipv4(), z.ipv6()], 'must be an IP address').optional(),
  ECALL_SIP_PEERS: z.string().optional(),
  ECALL_SIP_TRUNK: z.string().optional(),
  ECALL_SIP_PROXY: z.string().optional(),
  ECALL_SIP_PASSWORD: z.string().optional(),
  ECALL_SIP_AUTH_USER: z.string().optional(),
  ECALL_SIP_REGISTER: z.stringbool().default(true),
  ECALL_SIP_RTP_PORTS: z.string().default('20000-29999'),
  ECALL_SIP_JITTER_MS: z.coerce.number().int().min(20).max(500).default(100),
});

/** Undefined, and so no listener, unless ECALL_SIP_LISTEN is set. */
export function lineConfig(set: z.infer<typeof LINE_ENVIRONMENT>): LineConfig | undefined {
  const { ECALL_SIP_LISTEN: listen, ECALL_SIP_TRUNK: uri, ECALL_SIP_PROXY: proxy } = set;
  if ((uri || proxy) && !listen)
    throw new InputError(
      `ECALL_SIP_${uri ? 'TRUNK' : 'PROXY'} needs ECALL_SIP_LISTEN, the address to take SIP on.`,
    );
  if (!listen) return undefined;
  const peers = set.ECALL_SIP_PEERS?.split(',');
  addressFilter(peers ?? []);
  const account = { password: set.ECALL_SIP_PASSWORD, authUser: set.ECALL_SIP_AUTH_USER };
  return {
    listen: parseListenAddress(listen),
    publicHost: set.ECALL_SIP_PUBLIC_HOST,
    peers,
    proxy: proxy || undefined,
    trunk: uri ? { uri, ...account, register: set.ECALL_SIP_REGISTER } : undefined,
    rtpPorts: parsePortRange(set.ECALL_SIP_RTP_PORTS),
    jitterMs: set.ECALL_SIP_JITTER_MS,
  };
}
