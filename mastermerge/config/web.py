"""The settings of the web server and the console."""

from mastermerge.config.section import Section


class WebSettings(Section):
    open_reading: bool = True
