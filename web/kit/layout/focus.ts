import { type RefObject, useEffect } from 'react';

/** What last had the focus on the page, followed by its ancestors. */
let trail: HTMLElement[] = [];

/** When what has the focus leaves the page, gives the focus to what has taken its place. */
export function useFocusKeeper(root: RefObject<HTMLElement>): void {
  useEffect(() => {
    const remember = (event: FocusEvent): void => {
      if ((event.target as Element).closest('dialog')) return;
      trail = event.composedPath().filter((step) => step instanceof HTMLElement);
    };
    const observer = new MutationObserver(() => trail[0]?.isConnected || restoreFocus());
    observer.observe(root.current!, { childList: true, subtree: true });
    document.addEventListener('focusin', remember);
    return () => {
      observer.disconnect();
      document.removeEventListener('focusin', remember);
    };
  }, [root]);
}

export function restoreFocus(): void {
  const active = document.activeElement;
  const isLost = active === document.body || active?.closest('dialog');
  if (!isLost || document.querySelector('dialog[open]')) return;
  const nearest = trail.find((element) => element.isConnected);
  if (nearest && nearest === trail[0]) return nearest.focus({ preventScroll: true });

  // Only a button of the same cell or group is about the same thing. One of the next row is not.
  const place = nearest?.closest<HTMLElement>('td, .actions, .card, main');
  const button = place?.matches('td, .actions') && place.querySelector('button');
  if (place && !button) place.tabIndex = -1;
  (button || place)?.focus({ preventScroll: true });
}
