// RFC 8147, 14.

export const SERVICE_URNS = {
  automatic: 'urn:service:sos.ecall.automatic',
  manual: 'urn:service:sos.ecall.manual',
  test: 'urn:service:test.sos.ecall',
  /** Says nothing of how the call was triggered. */
  ecall: 'urn:service:sos.ecall',
} as const;

export type EcallService = keyof typeof SERVICE_URNS;

/** The INFO package, and the `purpose` of an MSD in Call-Info. */
export const MSD_PACKAGE = 'EmergencyCallData.eCall.MSD';
export const CONTROL_PURPOSE = 'EmergencyCallData.Control';
export const MSD_TYPE = `application/${MSD_PACKAGE}`;
export const CONTROL_TYPE = `application/${CONTROL_PURPOSE}+xml`;
export const CONTROL_ROOT = 'EmergencyCallData.Control';
export const CONTROL_NAMESPACE = 'urn:ietf:params:xml:ns:EmergencyCallData:control';

export const SEND_DATA = 'send-data';
export const MSD_DATATYPE = 'eCall.MSD';

/** The refusals with which a PSAP says that it knows of the accident. */
export const ACKNOWLEDGING_REFUSALS: readonly number[] = [486, 600, 603];

export const REFUSAL_REASONS = ['damaged', 'data-unsupported', 'security-failure', 'unable', 'unsupported'];
