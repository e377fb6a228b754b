import { QueryClient } from '@tanstack/react-query';
import { isRefusal } from './problem.js';
import { onTokenChange } from './token.js';

export const cache = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: 'always',
      retry: (failures, error) => failures < 1 && !isRefusal(error),
    },
  },
});

// What one person has read must not show to the next.
onTokenChange(() => cache.clear());
