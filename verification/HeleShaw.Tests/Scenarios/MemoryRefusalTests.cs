using HeleShaw.Scenarios;

namespace HeleShaw.Tests.Scenarios;

public class MemoryRefusalTests
{
    [Test]
    public void AScenarioThatNoMachineCouldHoldIsRefusedOnReading()
    {
        // The fields alone would fit; it is the ball's rows, each reaching the whole grid, that cannot.
        using var folder = new TempFolder();
        File.WriteAllText(
            folder.PathOf("big.json"),
            """
            { "domain": { "size": [1, 1], "cells": [2048, 2048] }, "tau": 0.01, "steps": 1, "epsilon": 0.1,
              "initial": [ { "shape": "ball", "center": [0.5, 0.5], "radius": 0.4 } ] }
            """
        );
        Assert.That(
            () => ScenarioReader.Load(folder.PathOf("big.json")),
            Throws.TypeOf<InputException>().With.Message.Match(@"big\.json.*domain\.cells.*need about [\d.]+ GB")
        );
    }
}
