function scaling = scalingOf(core, S)
% scalingOf - the least factor about its center by which a set holds another, or each point
%
% Beyond 1e12 it is Inf. A point takes one ray. A set of few dimensions takes its vertices, and
% any other a bisection to six digits, from above.

c = center(core);
if ~isnumeric(S) && affineDim(S) > 3
    scaling = byBisection(core - c, S - c);
elseif ~isnumeric(S)
    scaling = max(scalingOf(core, vertices(S)));
else
    scaling = zeros(1, size(S, 2));
    away = any(S ~= c, 1);
    scaling(away) = 1 ./ ray(core, c, S(:, away) - c);
end
scaling(scaling > 1e12) = Inf;
end

function high = byBisection(body, S)
[low, high] = deal(0, 1);
while high <= 1e12 && ~contains(high * body, S)
    [low, high] = deal(high, 2 * high);
end
while high <= 1e12 && high - low > 1e-6 * max(high, 1e-6)
    middle = (low + high) / 2;
    if contains(middle * body, S)
        high = middle;
    else
        low = middle;
    end
end
end
