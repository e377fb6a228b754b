import { Component, type ReactNode } from 'react';
import { Failed } from '../display/states.js';

/** Keeps the navigation alive when a page cannot be drawn. */
export class Crash extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    const error = new Error('This page could not be shown. The service may have been updated.');
    return <Failed error={error} retry={() => location.reload()} />;
  }
}
