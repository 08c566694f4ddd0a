import type { Role } from '#catalog';
import type { CodingProfile } from '#modem';
import type { Sides } from '../directions';

export interface Circumstances extends Pick<Sides, 'sources' | 'mixed'> {
  profile: CodingProfile;
  /** The coding profile is the sender's: we were told so, or some MSD of the call passed its CRC. */
  profileFits: boolean;
  /** A WAV file with one channel, which may hold one direction or both. */
  mono: boolean;
  /** When the recording of the call ends. */
  end: number;
  /** The side that cleared the call there, where SIP shows that nothing is missing. */
  clearedBy?: Role;
}
