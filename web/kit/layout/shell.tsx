import { LogOut, type LucideIcon, Menu } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { NavLink, useLocation } from 'react-router';
import { type LogHead, useFollowLog } from '../api/follow.js';
import { closeDialog, Dialogs } from '../controls/dialog.js';
import { Brand } from './brand.js';
import { Crash } from './crash.js';
import { useFocusKeeper } from './focus.js';
import { dismissRefusal, Notices } from './notices.js';

export interface Section {
  readonly title: string;
  readonly links: readonly { to: string; label: string; icon: LucideIcon }[];
}

interface ShellProps {
  sections: readonly Section[];
  head: LogHead;
  /** Shown above every page. */
  banner?: ReactNode;
  user?: { name: string; role: string; signOut: () => void };
  children: ReactNode;
}

export function Shell({ sections, head, banner, user, children }: ShellProps): ReactElement {
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(pathname);
  const [menuIsOpen, setMenuIsOpen] = useState(false);
  useFollowLog(head);
  useFocusKeeper(main);

  // A new page starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    if (shown.current === pathname) return;
    shown.current = pathname;
    dismissRefusal();
    closeDialog();
    main.current?.focus();
    window.scrollTo(0, 0);
  }, [pathname]);

  return (
    <div className="shell">
      <header className={menuIsOpen ? 'sidebar open' : 'sidebar'}>
        <button className="skip" onClick={() => main.current?.focus()}>
          Skip to content
        </button>
        <div className="sidebar-top">
          <Brand />
          <button
            className="menu quiet"
            aria-expanded={menuIsOpen}
            onClick={() => setMenuIsOpen(!menuIsOpen)}
          >
            <Menu /> Menu
          </button>
        </div>
        <nav aria-label="Main">
          {sections.map(({ title, links }) => (
            <div key={title} role="group" aria-label={title}>
              <p aria-hidden>{title}</p>
              {links.map(({ to, label, icon: Icon }) => (
                <NavLink key={to} to={to} onClick={() => setMenuIsOpen(false)}>
                  <Icon /> {label}
                </NavLink>
              ))}
            </div>
          ))}
        </nav>
        {user && (
          <div className="user">
            <p>
              <strong>{user.name}</strong>
              <small>{user.role}</small>
            </p>
            <button className="quiet" onClick={user.signOut}>
              <LogOut /> Sign out
            </button>
          </div>
        )}
      </header>
      <main ref={main} tabIndex={-1}>
        <Crash key={pathname}>
          {banner}
          {children}
        </Crash>
        <Dialogs />
        <Notices />
      </main>
    </div>
  );
}
