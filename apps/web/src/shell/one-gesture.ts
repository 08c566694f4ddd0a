/** A press that follows the last one sooner than this is part of the same gesture. */
const GESTURE_MS = 300;

/** How far a second tap drifts: anywhere, and inside the control that the first one hit. */
const DRIFT_PX = { anywhere: 8, inside: 48 };

const CONTROL =
  'button, a[href], summary, label, input[type=checkbox], input[type=radio], [role=button], [role=menuitem], [role=option]';

const controlOf = ({ target }: Event) => (target instanceof Element ? target.closest(CONTROL) : null);

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/**
 * By place and not by element, since the second tap lands on whatever took the control's place.
 * By mouse events, which a finger causes too: on a busy page its pointer events overtake the click before them.
 */
function guardTaps(): void {
  let last: { x: number; y: number; box: DOMRect; at: number } | undefined;
  let pressed = false;
  let held = false;

  function repeats({ clientX: x, clientY: y, timeStamp }: MouseEvent): boolean {
    if (!last || timeStamp - last.at > GESTURE_MS) return false;
    const { left, right, top, bottom } = last.box;
    const inside = x >= left && x <= right && y >= top && y <= bottom;
    return Math.hypot(x - last.x, y - last.y) <= DRIFT_PX[inside ? 'inside' : 'anywhere'];
  }

  function press(event: MouseEvent): void {
    pressed = true;
    held = event.button === 0 && repeats(event);
    if (held) swallow(event);
  }

  function click(event: MouseEvent): void {
    // A key's click has no press before it, and nor has the one that a label hands on to its input.
    if (!pressed || event.detail === 0) return;
    pressed = false;
    if (held && last) {
      last.at = event.timeStamp;
      return swallow(event);
    }
    const box = controlOf(event)?.getBoundingClientRect();
    last = box && { x: event.clientX, y: event.clientY, box, at: event.timeStamp };
  }

  addEventListener('mousedown', press, true);
  addEventListener('click', click, true);
}

/** Enter and Space press a control or send a form, and do so once however they bounce or are held. */
function guardKeys(): void {
  let last: { key: string; at: number } | undefined;
  let held = false;

  function press(event: KeyboardEvent): void {
    const { key, repeat, timeStamp, target, isComposing } = event;
    held = last !== undefined && last.key === key && (repeat || timeStamp - last.at <= GESTURE_MS);
    const acts =
      key === 'Enter'
        ? !isComposing && !(target instanceof HTMLTextAreaElement)
        : key === ' ' && (target as Element).matches(CONTROL);
    last = held || acts ? { key, at: timeStamp } : undefined;
    if (held) swallow(event);
  }

  addEventListener('keydown', press, true);
  addEventListener('keyup', (event) => held && event.key === last?.key && swallow(event), true);
}

/** One gesture, one action: the rest of a double tap, click or Enter reaches no part of the app. */
export function guardGestures(): void {
  guardTaps();
  guardKeys();
}
