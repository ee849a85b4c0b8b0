using StreamRisk.Contracts;

namespace StreamRisk.Engine.Messages;

/// <summary>Receives all that a universe has to say. Whatever a receiver does not take is dropped.</summary>
internal interface IEngineOutput
{
    void Forecast(Forecast forecast) { }

    /// <summary>A step's forecast that is not published, because one of much later prices has been.</summary>
    void Overtaken(Forecast forecast) { }

    void Breach(Breach breach) { }

    void Fit(ModelFit fit) { }

    void Scored(Score score) { }

    /// <summary>Of a forecast made within the day, or at its close. The score's time is when it was made.</summary>
    void StepScored(Score score) { }

    /// <param name="count">The number of inputs that this one stands for.</param>
    void Refused(Origin origin, string reason, string detail, int count = 1) { }
}
