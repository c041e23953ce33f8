"""What each public feed last said."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from storage.tables.base import Base, Json


class Feed(Base):
    __tablename__ = "feeds"

    name: Mapped[str] = mapped_column(primary_key=True)
    fetched_at: Mapped[datetime]
    items: Mapped[list[Json]]
    sample: Mapped[bool]  # made up for the practice room
