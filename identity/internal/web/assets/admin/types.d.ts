// The admin API's replies, as far as several pages read them.

export interface Holding {
  role: string;
  permissions: string[];
  customer_id?: string;
  ticket?: string;
  expires_at?: string;
}

export interface Operator {
  id: string;
  email: string;
  display_name: string;
  status: string;
  roles: string[];
  groups: string[];
  passkey_count: number;
  invite_expires_at?: string;
}

export interface Passkey {
  id: string;
  device_label: string;
  provider: string;
  created_at: string;
  last_used_at: string | null;
  current?: boolean;
}

export interface Me extends Operator {
  holds: Holding[];
  passkeys: Passkey[];
  expires_at: string;
}

export interface Permission {
  name: string;
  description?: string;
  built_in: boolean;
}

export interface Role extends Permission {
  permissions: string[];
}

export interface Group {
  name: string;
  description?: string;
  members: string[];
}

export interface Grant {
  id: string;
  role: string;
  operator_id?: string;
  operator_email?: string;
  group?: string;
  service?: string;
  customer_id?: string;
  ticket?: string;
  expires_at?: string;
}

export interface Breach {
  id: number;
  action: string;
  actor: string;
  customer_id: string | null;
  metadata: unknown;
  status: "open" | "overdue" | "notified";
  detected_at: string;
  deadline: string;
  notified_at?: string;
}
