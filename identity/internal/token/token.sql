-- name: BeginKeyRotation :one
-- The update changes nothing; it makes the first node's row come back.
INSERT INTO queue_key_rotations (previous_kid, current_kid, began_at) VALUES ($1, $2, $3)
ON CONFLICT (previous_kid, current_kid) DO UPDATE SET began_at = queue_key_rotations.began_at
RETURNING began_at;
