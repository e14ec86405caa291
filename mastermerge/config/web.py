"""The settings of the web server and the console."""

from mastermerge.model import Model


class WebSettings(Model):
    open_reading: bool = True
