-- name: ReportNode :exec
-- A node keeps its standing through a rotation, in which the new list has the old key.
INSERT INTO queue_nodes AS n (id, key_ids, seen_at) VALUES (@id, @key_ids, now())
ON CONFLICT (id) DO UPDATE SET key_ids = excluded.key_ids, seen_at = now(),
    admitted_at = CASE WHEN n.key_ids[1] = ANY(excluded.key_ids) THEN n.admitted_at END;

-- name: JudgeNode :one
-- Returns the key of a live node that was admitted earlier, if neither node lists the
-- other's key, and admits the node if there is none. Two that admit themselves at the
-- same moment see each other the next time, and the later one stands aside.
WITH rival AS (
    SELECT other.key_ids[1] AS key_id FROM queue_nodes me, queue_nodes other
    WHERE me.id = @id AND other.seen_at > now() - make_interval(secs => @live_seconds::float8)
      AND other.admitted_at IS NOT NULL AND (other.admitted_at, other.id) < (coalesce(me.admitted_at, 'infinity'), me.id)
      AND other.key_ids[1] <> ALL(me.key_ids) AND me.key_ids[1] <> ALL(other.key_ids)
    LIMIT 1
), judged AS (
    UPDATE queue_nodes n SET admitted_at = CASE WHEN n.admitted_at IS NULL THEN now() END
    WHERE n.id = @id AND (n.admitted_at IS NOT NULL) = EXISTS (SELECT FROM rival)
)
SELECT coalesce((SELECT key_id FROM rival), '')::text;

-- name: ForgetNodes :exec
-- Forgets one node, and those that died long ago.
DELETE FROM queue_nodes WHERE id = @id OR seen_at < now() - interval '7 days';
