from tests.gui.firm.hands import hands

__all__ = ["hands"]
