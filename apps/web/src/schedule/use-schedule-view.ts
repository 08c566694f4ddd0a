import { useEvent } from '../event/context';
import { isOver, slotsByDay, useNow } from '../event/time';
import { useParam } from '../ui/use-param';

/** The day on the screen, and whose sessions: mine, or all of them by PSAP or by IVS. */
export function useScheduleView() {
  const { event, company, times } = useEvent();
  const now = useNow();
  const days = slotsByDay(event.slots, times.zone);
  const next = event.slots.find((slot) => !isOver(slot, now)) ?? event.slots.at(0);
  const [day, setDay] = useParam('day', next && times.date(next.startsAt));
  const [show, setShow] = useParam('show', company ? 'mine' : 'PSAP');
  return { days, day, setDay, slots: days.get(day) ?? [], show, setShow };
}
