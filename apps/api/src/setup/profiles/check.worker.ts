import { checkProfile, type ProfileCheck } from '#modem';

export default function check(task: Parameters<typeof checkProfile>): ProfileCheck {
  return checkProfile(...task);
}
