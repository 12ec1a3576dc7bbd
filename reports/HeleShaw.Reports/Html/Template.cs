using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Fluid;
using HeleShaw.Reports.Text;

namespace HeleShaw.Reports.Html;

/// <summary>
/// Renders the embedded Liquid templates. Every value is HTML-encoded, except where a template says <c>raw</c>.
/// </summary>
internal static partial class Template
{
    private static readonly FluidParser Parser = new();
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);
    private static readonly ConcurrentDictionary<string, IFluidTemplate> Parsed = new();

    /// <param name="name">The template's file name, without .liquid.</param>
    /// <param name="model">
    /// Its values. Measured numbers must be text already: Fluid holds numbers as decimals, and prints 1e-30 as 0.
    /// </param>
    public static string Render(string name, object model)
    {
        string html = Parsed
            .GetOrAdd(name, _ => Parser.Parse(Resource($"{name}.liquid")))
            .Render(new TemplateContext(model), Encoder);

        // The encoder writes control characters as references, which a browser would turn back into them.
        return References()
            .Replace(Display.Clean(html), match => Encoder.Encode(Display.Clean(WebUtility.HtmlDecode(match.Value))));
    }

    /// <summary>A whole page. Its policy lets only its one script run, and lets nothing be fetched.</summary>
    public static string Page(string title, string body)
    {
        string script = Resource("report.js");
        return Render(
            "page",
            new
            {
                Title = title,
                Body = body,
                Style = Resource("report.css"),
                Script = script,
                ScriptHash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script))),
            }
        );
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Template).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex("(&#x[0-9A-F]+;)+")]
    private static partial Regex References();
}
