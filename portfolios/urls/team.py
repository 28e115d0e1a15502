from django.urls import include, path

from portfolios.views import comments, history, people

of_a_portfolio = [
    path("history/<int:change_pk>/restore/", history.restore, name="change_restore"),
    path("comments/", comments.comments, name="comments"),
    path("comments/<int:comment_pk>/resolve/", comments.set_resolved, {"is_resolved": True}, name="comment_resolve"),
    path("comments/<int:comment_pk>/reopen/", comments.set_resolved, {"is_resolved": False}, name="comment_reopen"),
]
of_a_person = [
    path("role/", people.role, name="person_role"),
    path("link/", people.link, name="person_link"),
    path("link/withdraw/", people.withdraw, name="person_withdraw"),
    path("deactivate/", people.set_active, {"is_active": False}, name="person_deactivate"),
    path("reactivate/", people.set_active, {"is_active": True}, name="person_reactivate"),
]
urlpatterns = [
    path("portfolios/<int:pk>/", include(of_a_portfolio)),
    path("people/", people.people, name="people"),
    path("people/<int:pk>/", include(of_a_person)),
    path("welcome/<token>/", people.choose_password, name="choose_password"),
]
