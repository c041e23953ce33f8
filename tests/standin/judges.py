"""Two Block Kit libraries written by others, as a second opinion on the stand-in's limits."""

import blockkit
import slackblocks

# Block Kit type (or the key that holds an untyped object): its class in each library.
CLASSES = {
    "actions": ("Actions", "ActionsBlock"),
    "button": ("Button", "Button"),
    "checkboxes": ("Checkboxes", "CheckboxGroup"),
    "confirm": ("Confirm", "ConfirmationDialogue"),
    "context": ("Context", "ContextBlock"),
    "divider": ("Divider", "DividerBlock"),
    "external_select": ("ExternalSelect", "ExternalSelectMenu"),
    "header": ("Header", "HeaderBlock"),
    "initial_option": ("Option", "Option"),
    "initial_options": ("Option", "Option"),
    "input": ("Input", "InputBlock"),
    "mrkdwn": ("Text", "Text"),
    "multi_external_select": ("MultiExternalSelect", "ExternalMultiSelectMenu"),
    "multi_static_select": ("MultiStaticSelect", "StaticMultiSelectMenu"),
    "option_groups": ("OptionGroup", "OptionGroup"),
    "options": ("Option", "Option"),
    "plain_text": ("Text", "Text"),
    "plain_text_input": ("PlainTextInput", "PlainTextInput"),
    "radio_buttons": ("RadioButtons", "RadioButtonGroup"),
    "section": ("Section", "SectionBlock"),
    "static_select": ("StaticSelect", "StaticSelectMenu"),
}


def judge(blocks):
    """Raise AssertionError if either library objects to any of these blocks."""
    for block in blocks:
        for make in (_blockkit, _slackblocks):
            try:
                built = _build(block, None, make)
                if make is _blockkit:
                    built.build()
            except Exception as error:
                raise AssertionError(f"{make.__name__[1:]} refuses {block}: {error!r}") from error


def _build(value, key, make):
    if isinstance(value, list):
        return [_build(item, key, make) for item in value]
    if not isinstance(value, dict):
        return value
    fields = {name: _build(item, name, make) for name, item in value.items() if name != "type"}
    return make(value.get("type", key), fields)


def _blockkit(kind, fields):
    name = CLASSES[kind][0]
    return getattr(blockkit, name)(**fields, **({"type": kind} if name == "Text" else {}))


def _slackblocks(kind, fields):
    name = CLASSES[kind][1]
    fields.pop("expand", None)  # newer than this library
    if name == "Text":
        fields["type_"] = slackblocks.TextType(kind)
    return getattr(slackblocks, name)(**fields)
