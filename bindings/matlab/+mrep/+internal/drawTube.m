function han = drawTube(tube, dims, style)
% drawTube - the sets of a tube as one patch, over time or in two coordinates

sets = tube.during;
if isempty(sets)
    sets = tube.at;
end
edges = 'none';
if numel(dims) == 2
    [x, y] = mrep.Polytope.outlines(sets, dims);
else
    axis = double((1:dim(sets{1}))' == dims);
    if ~any(axis)
        error('mrep:dimension', 'dims must be from 1 to the dimension of the tube');
    end
    ends = mrep.Polytope.supportMany(sets, [axis, -axis]);
    times = tube.times;
    if ~isempty(tube.during)
        times = reshape([times(1:end - 1); times(2:end)], 1, []);
        ends = kron(ends, [1 1]);
    end
    [x, y] = deal([times, fliplr(times)]', [ends(1, :), -fliplr(ends(2, :))]');
end
if numel(dims) == 1 || isempty(tube.during)
    edges = [0.12 0.44 0.71];
end
han = patch(x, y, [0.66 0.78 0.89], 'EdgeColor', edges, style{:});
end
