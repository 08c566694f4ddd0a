import { loadConfig } from '../src/platform/config';

test('the outbound proxy is a setting of the line, and is refused without one', () => {
  const env = { ECALL_SIP_PROXY: 'sip:127.0.0.1:5070' };
  expect(loadConfig({}, { ...env, ECALL_SIP_LISTEN: '5060' }).line.proxy).toBe(env.ECALL_SIP_PROXY);
  expect(() => loadConfig({}, env)).toThrow(/ECALL_SIP_PROXY needs ECALL_SIP_LISTEN/);
});
