# Prometheus alert rules. Set the job's name to yours.
groups:
  - name: queue-origin
    rules:
      - alert: QueueOriginDown
        expr: up{job="queue-origin"} == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."
      - alert: QueueOriginDatabaseSilent
        expr: queue_origin_feed_lag_seconds > 5
        for: 30s
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.instance }} has no word from PostgreSQL, and answers cookies with 503."
      - alert: QueueOriginDatabaseReadOnly
        expr: queue_origin_database_read_only > 0
        for: 30s
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.instance }} finds no database host that takes writes, so nobody can sign in."
      - alert: QueueOriginHMACKeyDiffers
        expr: queue_origin_hmac_key_differs > 0
        for: 1m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.instance }} has another hmac_key than an earlier node, and stands aside."
      - alert: QueueOriginSignInsFailing
        expr: sum(rate(queue_origin_sign_ins_total{result="error"}[5m])) / sum(rate(queue_origin_sign_ins_total[5m])) > 0.05
        for: 5m
        labels: { severity: page }
        annotations:
          summary: Over 5% of sign-ins end in a server error. Look for request_failed in the log.
      - alert: QueueOriginGuardBlocksMost
        expr: >-
          sum(rate(queue_origin_guard_requests_total{verdict="blocked"}[5m])) > 1
          and sum(rate(queue_origin_guard_requests_total{verdict="blocked"}[5m])) / sum(rate(queue_origin_guard_requests_total[5m])) > 0.5
        for: 10m
        labels: { severity: page }
        annotations:
          summary: The guard refuses most requests. That is a direct flood, stale ranges or a wrong origin secret.
      - alert: QueueOriginJobsStuck
        expr: min_over_time(queue_origin_job_backlog[15m]) > 10
        labels: { severity: ticket }
        annotations:
          summary: Jobs are not getting done. Look for mail_not_sent in the log.
      - alert: QueueOriginMailFailing
        expr: max(queue_origin_mail_failing) > 0
        for: 5m
        labels: { severity: page }
        annotations:
          summary: The mail provider is down or refuses our mail, so nobody can finish signing up. mail_not_sent in the log has its answer.
      - alert: QueueOriginWebhookBacklog
        expr: min_over_time(queue_origin_webhook_backlog[15m]) > 100
        labels: { severity: ticket }
        annotations:
          summary: Webhooks are piling up, so an endpoint is slow or down. See the Webhooks admin page.
      - alert: QueueOriginWebhooksFailing
        expr: max(queue_origin_webhook_failures) > 0
        for: 30m
        labels: { severity: ticket }
        annotations:
          summary: An app has not heard of a change to a customer. Replay or dismiss it on the Webhooks admin page.
      - alert: QueueOriginAuditUnsealed
        expr: max(queue_origin_audit_sealer_lag_seconds) > 300
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: Audit rows have gone unsealed for minutes. Check KMS.
      - alert: QueueOriginBillingParked
        expr: max(queue_origin_billing_events_parked) > 0
        labels: { severity: ticket }
        annotations:
          summary: A Stripe event is parked. Replay it from the admin pages.
      - alert: QueueOriginSubscriptionsLapsed
        expr: max(queue_origin_billing_subscriptions_lapsed) > 0
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: A subscription earns a role past its period, so an event from Stripe is missing. See the Billing admin page.
      - alert: QueueOriginErasedCustomerStillPays
        expr: max(queue_origin_billing_subscriptions_to_cancel) > 0
        labels: { severity: ticket }
        annotations:
          summary: A customer who asked for erasure is still charged. Cancel the subscription that the Billing admin page, or billing_cancellation_waiting in the log, names.
      - alert: QueueOriginRedisDown
        expr: sum(rate(queue_origin_throttle_redis_fallback_total[5m])) > 0
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: Redis does not answer, so each node limits alone.
      - alert: QueueOriginServiceTokenEnding
        expr: min by (service) (queue_origin_service_token_expiry_timestamp_seconds) - time() < 14 * 86400
        labels: { severity: ticket }
        annotations:
          summary: "The token of {{ $labels.service }} ends within 14 days."
      - alert: QueueOriginBreachOpen
        expr: max(queue_origin_breaches_open) > 0
        labels: { severity: page }
        annotations:
          summary: A breach's 72-hour clock is running. See the admin pages.
