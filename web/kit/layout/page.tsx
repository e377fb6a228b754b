import { ChevronLeft } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect } from 'react';
import { Link, useSearchParams } from 'react-router';
import { Empty } from '../display/states.js';

interface PageProps {
  title: string;
  lead?: ReactNode;
  back?: { to: string; label: string };
  actions?: ReactNode;
  children: ReactNode;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Rollbook`;
  }, [title]);
}

export function Page({ title, lead, back, actions, children }: PageProps): ReactElement {
  useTitle(title);
  return (
    <div className="page">
      <div className="page-head">
        <div>
          {back && (
            <Link className="back" to={back.to}>
              <ChevronLeft /> {back.label}
            </Link>
          )}
          <h1>{title}</h1>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="actions">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

interface CardProps {
  title?: string;
  actions?: ReactNode;
  /** For content that brings no spacing of its own, as tables do. */
  padded?: boolean;
  children?: ReactNode;
}

export function Card({ title, actions, padded, children }: CardProps): ReactElement {
  return (
    <section className="card">
      {(title ?? actions) && (
        <div className="card-head">
          {title && <h2>{title}</h2>}
          {actions && <div className="actions">{actions}</div>}
        </div>
      )}
      {padded ? <div className="card-body">{children}</div> : children}
    </section>
  );
}

/** Parts of a page, one shown at a time and named in the address. The first is the default. */
export function Tabs({ tabs }: { tabs: Record<string, [string, ReactNode]> }): ReactElement {
  const names = Object.keys(tabs);
  const wanted = useSearchParams()[0].get('tab');
  const current = names.find((name) => name === wanted) ?? names[0] ?? '';
  return (
    <>
      <nav className="tabs" aria-label="Parts of this page">
        {Object.entries(tabs).map(([name, [label]]) => (
          <Link key={name} to={`?tab=${name}`} aria-current={name === current && 'page'}>
            {label}
          </Link>
        ))}
      </nav>
      <div key={current}>{tabs[current]?.[1]}</div>
    </>
  );
}

export function NoSuchPage(): ReactElement {
  return (
    <Page title="Page not found">
      <Card>
        <Empty title="There is nothing for you at this address">
          <Link to="/">Go to the start page</Link>
        </Empty>
      </Card>
    </Page>
  );
}
