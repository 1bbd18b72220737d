locals {
  # Always Use HTTPS would also redirect the HTTP-01 challenge, which under
  # Full (strict) can never be answered before the first certificate exists.
  redirect_rules = [{
    ref         = "queue_origin_https"
    description = "Send plain HTTP to HTTPS"
    expression  = "not ssl and ${local.any_host} and not http.request.uri.path wildcard \"/.well-known/acme-challenge/*\""
    action      = "redirect"
    action_parameters = {
      from_value = {
        status_code           = 308
        preserve_query_string = true
        target_url            = { expression = "concat(\"https://\", http.host, http.request.uri.path)" }
      }
    }
  }]

  has_pull_certificate = var.origin_pull_certificate != ""
}

resource "cloudflare_zone_setting" "tls" {
  for_each = {
    ssl             = "strict"
    min_tls_version = "1.2"
  }

  zone_id    = var.zone_id
  setting_id = each.key
  value      = each.value

  lifecycle {
    precondition {
      condition     = length(local.hosts) > 0
      error_message = "No exported host is in ${var.zone_name}. Check zone_name, and run `queue-origin edge export` with the right --envfile."
    }
  }
}

# The zone's own certificate: Cloudflare's shared one is shown for every customer.
resource "cloudflare_authenticated_origin_pulls_certificate" "zone" {
  count = local.has_pull_certificate ? 1 : 0

  zone_id     = var.zone_id
  certificate = var.origin_pull_certificate
  private_key = var.origin_pull_key

  lifecycle {
    create_before_destroy = true

    precondition {
      condition     = var.origin_pull_key != ""
      error_message = "origin_pull_certificate needs origin_pull_key."
    }
  }
}

# Destroying this changes nothing at Cloudflare, so turning pulls off takes an update.
resource "cloudflare_authenticated_origin_pulls_settings" "zone" {
  count = local.has_pull_certificate || var.origin_pulls != null ? 1 : 0

  zone_id = var.zone_id
  enabled = var.origin_pulls != false

  depends_on = [cloudflare_authenticated_origin_pulls_certificate.zone]

  lifecycle {
    precondition {
      condition     = local.has_pull_certificate || var.origin_pulls != true
      error_message = "origin_pulls = true needs origin_pull_certificate."
    }
  }
}
