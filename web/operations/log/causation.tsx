import { type ReactElement, useState } from 'react';
import { path, withQuery } from '../../kit/api/addresses.js';
import { type Page, useRead } from '../../kit/api/reads.js';
import { Loaded } from '../../kit/display/states.js';
import { EventHeading, type StoredEvent } from './event.js';

const EFFECTS_AT_ONCE = 10;
/** Each effect costs a request for its own effects, so deeper ones wait for a click. */
const LEVELS_AT_ONCE = 2;

/** The events that led to this one, from the first, and the tree of those that it caused. */
export function Causation({ event }: { event: StoredEvent }): ReactElement {
  const causes = useRead<Page<StoredEvent>>(path`/admin/events/${event.position}/causes`);
  return (
    <Loaded read={causes}>
      {({ items }) => (
        <ol className="chain" aria-label="Causes and effects">
          {items.toReversed().map((cause) => (
            <li key={cause.id}>
              <EventHeading event={cause} />
            </li>
          ))}
          <li aria-current>
            <EventHeading event={event} isCurrent />
            {items.length === 0 && <small>No other event caused it.</small>}
            <Effects of={event.position} level={1} />
          </li>
        </ol>
      )}
    </Loaded>
  );
}

interface EffectsProps {
  of: number;
  level: number;
  after?: string;
}

function Effects({ of, level, after }: EffectsProps): ReactElement {
  const address = path`/admin/events/${of}/effects`;
  const effects = useRead<Page<StoredEvent>>(withQuery(address, { limit: EFFECTS_AT_ONCE, after }));
  return (
    <Loaded read={effects}>
      {({ items, next }) =>
        items.length === 0 ? (
          level !== 2 && <small>It has caused no event.</small>
        ) : (
          <>
            <ol className="chain">
              {items.map((effect) => (
                <li key={effect.id}>
                  <EventHeading event={effect} />
                  {level < LEVELS_AT_ONCE ? (
                    <Effects of={effect.position} level={level + 1} />
                  ) : (
                    <OnRequest label="Show its effects" of={effect.position} level={level + 1} />
                  )}
                </li>
              ))}
            </ol>
            {next !== null && <OnRequest label="Show more" of={of} level={level} after={next} />}
          </>
        )
      }
    </Loaded>
  );
}

function OnRequest({ label, ...effects }: EffectsProps & { label: string }): ReactElement {
  const [isWanted, setIsWanted] = useState(false);
  if (isWanted) return <Effects {...effects} />;
  return <button onClick={() => setIsWanted(true)}>{label}</button>;
}
