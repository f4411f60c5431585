import { Component, type ReactNode } from 'react';
import { ErrorState } from './states';

interface Props {
  children: ReactNode;
}

/** Catches an error in one view, so that the rest of the workspace keeps working. */
export class ErrorBoundary extends Component<Props, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return <ErrorState error={this.state.error} retry={() => this.setState({ error: undefined })} />;
  }
}
