import type { ReactNode } from "react";

export const metadata = { title: "Support", icons: "data:," };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body style={{ font: "16px/1.5 system-ui, sans-serif", maxWidth: "36rem", margin: "2rem auto" }}>
        {children}
      </body>
    </html>
  );
}
