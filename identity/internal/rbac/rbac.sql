-- name: LockRBAC :exec
-- Every change to who holds what takes this lock first, so each is judged on the
-- outcome of the last.
SELECT 1 FROM rbac_roles WHERE name = 'admin' FOR NO KEY UPDATE;

-- name: CountAdmins :one
-- Only an admin who can sign in, now and later, counts.
SELECT count(DISTINCT o.id) FROM rbac_holdings h JOIN queue_operators o ON o.id = h.operator_id
WHERE h.role = 'admin' AND h.expires_at IS NULL AND o.disabled_at IS NULL AND o.enrolled_at IS NOT NULL;

-- name: Holdings :many
SELECT h.role, h.customer_id, h.ticket, h.expires_at,
       ARRAY(SELECT c.permission FROM rbac_role_contents c WHERE c.role = h.role ORDER BY 1)::text[] AS permissions
FROM rbac_holdings h
WHERE (h.operator_id = sqlc.narg(operator_id)::uuid OR h.service = sqlc.narg(service)::text)
  AND (h.expires_at IS NULL OR h.expires_at > @now::timestamptz)
ORDER BY h.grant_id;

-- name: ListPermissions :many
SELECT * FROM rbac_permissions WHERE name > @after ORDER BY name LIMIT @page_size;

-- name: Permission :one
SELECT * FROM rbac_permissions WHERE name = $1;

-- name: InsertPermission :exec
INSERT INTO rbac_permissions (name, description) VALUES ($1, $2);

-- name: RolesWithPermission :many
SELECT role FROM rbac_role_permissions WHERE permission = $1 ORDER BY role;

-- name: DeletePermission :exec
DELETE FROM rbac_permissions WHERE name = $1;

-- name: ListRoles :many
SELECT r.name, r.description, r.built_in,
       ARRAY(SELECT c.permission FROM rbac_role_contents c WHERE c.role = r.name ORDER BY 1)::text[] AS permissions
FROM rbac_roles r
WHERE r.name > @after::text AND (sqlc.narg(name)::text IS NULL OR r.name = sqlc.narg(name)::text)
ORDER BY r.name LIMIT @page_size;

-- name: InsertRole :exec
INSERT INTO rbac_roles (name, description) VALUES ($1, $2);

-- name: DescribeRole :exec
UPDATE rbac_roles SET description = $2 WHERE name = $1;

-- name: SetRolePermissions :exec
WITH dropped AS (
    DELETE FROM rbac_role_permissions p WHERE p.role = @role::text AND p.permission <> ALL(@permissions::text[])
)
INSERT INTO rbac_role_permissions (role, permission) SELECT @role::text, unnest(@permissions::text[]) ON CONFLICT DO NOTHING;

-- name: RoleIsGranted :one
SELECT EXISTS (SELECT 1 FROM rbac_grants WHERE role = $1);

-- name: DeleteRole :exec
DELETE FROM rbac_roles WHERE name = $1;

-- name: ListGroups :many
SELECT g.name, g.description,
       ARRAY(SELECT m.operator_id FROM rbac_group_members m WHERE m.group_name = g.name ORDER BY 1)::uuid[] AS members
FROM rbac_groups g WHERE g.name > @after::text ORDER BY g.name LIMIT @page_size;

-- name: GroupExists :one
SELECT EXISTS (SELECT 1 FROM rbac_groups WHERE name = $1);

-- name: InsertGroup :exec
INSERT INTO rbac_groups (name, description) VALUES ($1, $2);

-- name: DeleteGroup :exec
DELETE FROM rbac_groups WHERE name = $1;

-- name: AddMember :execrows
INSERT INTO rbac_group_members (group_name, operator_id) VALUES ($1, $2) ON CONFLICT DO NOTHING;

-- name: RemoveMember :execrows
DELETE FROM rbac_group_members WHERE group_name = $1 AND operator_id = $2;

-- name: GroupsOf :many
SELECT group_name FROM rbac_group_members WHERE operator_id = $1 ORDER BY group_name;

-- name: ListGrants :many
SELECT sqlc.embed(g), coalesce(o.email, '')::text AS operator_email
FROM rbac_grants g LEFT JOIN queue_operators o ON o.id = g.operator_id
WHERE (g.expires_at IS NULL OR g.expires_at > @now::timestamptz) AND g.id > @after
  AND (sqlc.narg(operator_id)::uuid IS NULL OR g.operator_id = sqlc.narg(operator_id)::uuid)
  AND (sqlc.narg(customer_id)::uuid IS NULL OR g.customer_id = sqlc.narg(customer_id)::uuid)
ORDER BY g.id LIMIT @page_size;

-- name: GrantsTo :many
SELECT * FROM rbac_grants
WHERE operator_id = sqlc.narg(operator_id)::uuid OR group_name = sqlc.narg(group_name)::text
ORDER BY id;

-- name: LiveGrant :one
SELECT * FROM rbac_grants WHERE id = @id AND (expires_at IS NULL OR expires_at > @now::timestamptz);

-- name: InsertGrant :execrows
INSERT INTO rbac_grants (id, role, operator_id, group_name, service, customer_id, ticket, created_at, expires_at)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT DO NOTHING;

-- name: SetGrantExpiry :exec
UPDATE rbac_grants SET expires_at = $2 WHERE id = $1;

-- name: DeleteGrant :exec
DELETE FROM rbac_grants WHERE id = $1;

-- name: DeleteExpiredGrants :many
DELETE FROM rbac_grants WHERE expires_at <= @now::timestamptz RETURNING *;

-- name: ServiceHoldings :many
-- The name is matched as sameService does.
SELECT g.role, g.customer_id, g.ticket, g.expires_at,
       ARRAY(SELECT c.permission FROM rbac_role_contents c WHERE c.role = g.role ORDER BY 1)::text[] AS permissions
FROM rbac_grants g
WHERE replace(g.service, '-', '_') = replace(@service::text, '-', '_') AND (g.expires_at IS NULL OR g.expires_at > @now::timestamptz)
ORDER BY g.id;

-- name: ServiceGrantsOfRole :many
SELECT * FROM rbac_grants WHERE role = $1 AND service IS NOT NULL ORDER BY id;
