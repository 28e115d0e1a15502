"""The People page, and the page on which a link's holder chooses a password."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import User
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from portfolios.forms.people import InviteForm, RoleForm
from portfolios.services import people as service
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role, role_of
from portfolios.views.access import Request, allow, posted


@allow(Role.ADMIN, "GET", "POST")
@never_cache
def people(request: Request) -> HttpResponse:
    form = InviteForm(posted(request))
    if form.is_valid():
        with form.catching():
            return _link_page(request, service.invite(request.user, **form.cleaned_data))
    everybody = (
        service.everybody().select_related("password_link", "identity").order_by("-is_active", Lower("username"))
    )
    rows = [(person, role_of(person), service.has_yet_to_join(person)) for person in everybody]
    return render(request, "people/people.html", {"form": form, "rows": rows, "roles": Role, "now": timezone.now()})


@allow(Role.ADMIN, "POST")
@never_cache
def link(request: Request, pk: int) -> HttpResponse:
    return _link_page(request, service.issue_link(request.user, get_object_or_404(User, pk=pk)))


@allow(Role.ADMIN, "POST")
def withdraw(request: Request, pk: int) -> HttpResponse:
    service.withdraw_link(person := get_object_or_404(User, pk=pk))
    messages.success(request, _("The link for %s no longer works.") % person.username)
    return redirect("people")


@allow(Role.ADMIN, "POST")
def role(request: Request, pk: int) -> HttpResponse:
    person, form = get_object_or_404(User, pk=pk), RoleForm(request.POST)
    if not form.is_valid():
        raise RefusalError(_("There is no such role. Go back and choose one from the list."))
    service.change_role(request.user, person, chosen := form.cleaned_data["role"])
    messages.success(request, _("%(name)s now has the role “%(role)s”.") % {"name": person, "role": chosen.label})
    return redirect("people")


@allow(Role.ADMIN, "POST")
def set_active(request: Request, pk: int, is_active: bool) -> HttpResponse:
    service.set_active(request.user, person := get_object_or_404(User, pk=pk), is_active)
    text = _("%s can log in again.") if is_active else _("%s can no longer log in. Their edits and comments stay.")
    messages.success(request, text % person.username)
    return redirect("people")


@login_not_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def choose_password(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link does not use it up, since mail and chat programs open links by themselves."""
    if person := service.holder_of(token):
        form = SetPasswordForm(person, posted(request), label_suffix="")
        if not form.is_valid():
            return render(request, "registration/choose_password.html", {"form": form, "person": person})
        if person := service.use_link(token, form.cleaned_data["new_password1"]):
            login(request, person, "django.contrib.auth.backends.ModelBackend")
            return redirect("home")
    return render(request, "registration/choose_password.html", status=404)


def _link_page(request: Request, issued: service.Issued) -> HttpResponse:
    """Not a redirect, which would have to keep the secret somewhere."""
    context = {
        "link": issued.link,
        "address": request.build_absolute_uri(reverse("choose_password", args=[issued.secret])),
        "is_invitation": service.has_yet_to_join(issued.link.user),
    }
    return render(request, "people/link.html", context)
