import { QueryClientProvider } from '@tanstack/react-query';
import { type ReactElement, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { PAGES_ROOT } from './api/addresses.js';
import { cache } from './api/cache.js';
import './styles/theme.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/tables.css';
import './styles/display.css';
import './styles/charts.css';

export function start(app: ReactElement): void {
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <QueryClientProvider client={cache}>
        {/* In a transition, a filter that lives in the address would lag behind its field. */}
        <BrowserRouter basename={PAGES_ROOT.pathname.slice(0, -1)} useTransitions={false}>
          {app}
        </BrowserRouter>
      </QueryClientProvider>
    </StrictMode>,
  );
}
