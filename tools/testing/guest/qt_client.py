#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Shows photo.png in a full-screen widget of Qt."""

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QPixmap
from PyQt5.QtWidgets import QApplication, QLabel

application = QApplication([])
application.setOverrideCursor(Qt.BlankCursor)
label = QLabel()
label.setPixmap(QPixmap("photo.png"))
label.showFullScreen()
application.exec()
