const LAYER = '[role=dialog], [role=menu], #root';

/** Where the focus last was in one layer: the element, then its ancestors up to the layer itself. */
type Trail = HTMLElement[];

function trailOf(element: HTMLElement): Trail {
  const parent = element.matches(LAYER) ? null : element.parentElement;
  return parent ? [element, ...trailOf(parent)] : [element];
}

function takesFocus(element: HTMLElement | null, index: number): boolean {
  if (!element?.isConnected) return false;
  if (index > 0 && element.tabIndex < 0 && !element.hasAttribute('tabindex')) {
    element.tabIndex = -1;
    element.addEventListener('blur', () => element.removeAttribute('tabindex'), { once: true });
  }
  element.focus({ preventScroll: true });
  return document.activeElement === element;
}

/**
 * When the focused element leaves the page, as a dialog's does, the focus goes back to where it was before.
 * If that has gone too, it goes to what was around it, so that Tab carries on from there.
 */
export function keepFocus(): void {
  let trails: Trail[] = [];

  addEventListener('focusin', ({ target }) => {
    if (!(target instanceof HTMLElement) || !target.closest(LAYER)) return;
    const trail = trailOf(target);
    trails = [trail, ...trails.filter((of) => of.at(-1)!.isConnected && of.at(-1) !== trail.at(-1))];
  });

  new MutationObserver(() => {
    if (document.activeElement !== document.body || trails[0]?.[0].isConnected !== false) return;
    if (trails.some((trail) => trail.filter(({ id }) => id !== 'root').some(takesFocus))) return;
    trails = [];
    document.getElementById('main')?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}
