from django.urls import path, re_path

from portfolios.api import gateway
from portfolios.views import tokens

urlpatterns = [
    path("account/tokens/", tokens.own_tokens, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", tokens.revoke, name="revoke_token"),
    path("api/v1/docs", gateway.docs, name="api_docs"),
    path("api/v1/openapi.json", gateway.openapi, name="api_schema"),
    re_path(r"^api/v1/(?P<route>.*)", gateway.serve),
]
