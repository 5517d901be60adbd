"""The application's icon, drawn from its SVG in the forms that each system wants."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from product import RESOURCES

SVG = RESOURCES / "icons" / "tagwright.svg"


def save(path: Path, size: int = 1024) -> Path:
    """A .png of this size, or an .ico or .icns with all the usual sizes up to it."""
    image = QImage(size, size, QImage.Format.Format_RGBA8888)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter)
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.frombytes("RGBA", (size, size), bytes(image.constBits())).save(path)
    return path
