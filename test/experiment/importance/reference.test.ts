import { testReference } from "../../support/reference.js";

testReference("rare");
testReference("rare-wide");
