import type { ReactElement } from 'react';
import { PAGES_ROOT } from '../api/addresses.js';

export function Brand(): ReactElement {
  return (
    <span className="brand">
      <img src={new URL('icon.svg', PAGES_ROOT).href} alt="" width={28} height={28} /> Rollbook
    </span>
  );
}
