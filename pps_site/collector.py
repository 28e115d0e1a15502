"""Python's garbage collector runs after a request, and not during it.

A plan is tens of thousands of small objects, and walking them again and again would take a third of a first view.
What a request leaves in circles, such as an edited plan with its rules, is also still young when it ends, and is freed.
"""

import gc
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

Answer = Callable[[HttpRequest], HttpResponse]


def collecting_afterwards(get_response: Answer) -> Answer:
    # Collections are far fewer this way, so the older generations must not wait for ten of them each.
    gc.set_threshold(gc.get_threshold()[0], 1, 1)

    def answer(request: HttpRequest) -> HttpResponse:
        if not gc.isenabled():  # the request that paused it resumes it, so overlapping ones cannot keep it off
            return get_response(request)
        gc.disable()
        try:
            return get_response(request)
        finally:
            gc.enable()

    return answer
