-- name: InsertCustomer :exec
INSERT INTO queue_customers (id, email, display_name, jurisdiction, language, created_at) VALUES ($1, $2, $3, $4, $5, $6);
