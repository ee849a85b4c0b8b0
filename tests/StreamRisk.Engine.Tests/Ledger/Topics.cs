using StreamRisk.Engine.Journal;
using StreamRisk.Engine.Messages;
using StreamRisk.Engine.Settings;

namespace StreamRisk.Engine.Tests.Ledger;

/// <summary>One consumer group's way through the partitions of a story. It tells the dossier of each record that it reads.</summary>
internal sealed class Topics
{
    private const string Ticks = "ticks";
    private const int NoticePartitions = 3;

    private readonly Story story;
    private readonly Dossier dossier;
    private readonly List<Quote>[] ticks;
    private readonly List<Message>[] notices;
    private readonly int[] ticksRead;
    private readonly int[] noticesRead = new int[NoticePartitions];

    public Topics(Story story, Dossier dossier, int tickPartitions)
    {
        this.story = story;
        this.dossier = dossier;
        var symbols = Setup.AllSecurities.Select(security => security.Symbol).ToList();
        ticks = [.. Enumerable.Range(0, tickPartitions).Select(partition => story.Quotes.FindAll(quote => symbols.IndexOf(quote.Symbol) % tickPartitions == partition))];
        notices = [.. Enumerable.Range(0, NoticePartitions).Select(partition => story.Messages.FindAll(message => PartitionOf(message) == partition))];
        ticksRead = new int[tickPartitions];
    }

    public List<int> TicksWaiting(DateTime through) =>
        [.. Enumerable.Range(0, ticks.Length).Where(partition => ticks[partition].ElementAtOrDefault(ticksRead[partition])?.Time <= through)];

    public List<int> NoticesWaiting(DateTime through) =>
        [.. Enumerable.Range(0, notices.Length).Where(partition => notices[partition].ElementAtOrDefault(noticesRead[partition])?.Sent <= through)];

    public PricesSeen ReadTicks(int partition, int most, DateTime through)
    {
        var batch = ticks[partition].Skip(ticksRead[partition]).Take(most).TakeWhile(quote => quote.Time <= through).ToList();
        var columns = new PriceColumns(
            [.. batch.Select(quote => quote.Symbol)],
            [.. batch.Select(quote => quote.Time.Ticks)],
            [.. batch.Select(quote => quote.Price)],
            [.. batch.Select((_, index) => (long)ticksRead[partition] + index)],
            [.. batch.Select(_ => 1)],
            [.. batch.Select(quote => story.WallClockAt(quote.Time).Ticks)]);
        ticksRead[partition] += batch.Count;
        batch.ForEach(dossier.Note);
        return News(partition, columns, batch[^1].Time, idle: false);
    }

    /// <summary>Each partition says that it has nothing more before this time. Only a live one can be idle, since that lets the wall clock close bars.</summary>
    public IEnumerable<PricesSeen> Reach(DateTime time) =>
        Enumerable.Range(0, ticks.Length).Select(partition => News(partition, new([], [], [], [], [], []), time, idle: story.Pace == Pace.Live));

    public Notice ReadNotice(int partition, UniverseSettings settings)
    {
        var offset = noticesRead[partition]++;
        var message = notices[partition][offset];
        var origin = new Origin(message is Ticket ? "positions" : "actions", partition, offset, null, "", story.WallClockAt(message.Sent));
        dossier.Note(message, origin.Time);
        return message switch
        {
            Ticket { Deal: var deal } ticket => new PositionSet(deal.Book, deal.Symbol, deal.Quantity, Claims: true, origin, ticket.NamesTime ? deal.Time : null, deal.Price),
            Erratum erratum => new CloseCorrected(settings.CloseOn(erratum.Wrong.Symbol, erratum.Date, erratum.Price), origin),
            _ => new ActionDeclared(((Declaration)message).For(settings), origin),
        };
    }

    private static int PartitionOf(Message message) => message is Ticket ticket ? 1 + ticket.Deal.Book.Length % 2 : 0;

    private PricesSeen News(int partition, PriceColumns prices, DateTime watermark, bool idle) =>
        new(Ticks, partition, new Dictionary<string, int> { [Ticks] = ticks.Length }, prices, watermark, story.WallClockAt(watermark), idle);
}
