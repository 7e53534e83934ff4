function scaling = scalingOf(core, S)
% scalingOf - the least factor about its center by which a set holds another, or each point

c = center(core);
if isnumeric(S)
    scaling = arrayfun(@(j) scalingToHold(core, S(:, j), c), 1:size(S, 2));
else
    scaling = scalingToHold(core, S, c);
end
end
