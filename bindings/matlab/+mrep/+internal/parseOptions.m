function options = parseOptions(pairs)
% parseOptions - name-value pairs as [timeout] or [timeout, tolerance]

options = Inf;
if mod(numel(pairs), 2) == 1
    error('mrep:argument', 'options come in pairs of a name and a value');
end
for i = 1:2:numel(pairs)
    place = 1 + strcmp(mrep.internal.oneOf(pairs{i}, {'Timeout', 'Tolerance'}), 'tolerance');
    if ~isscalar(pairs{i + 1})
        error('mrep:dimension', '%s must be one number', pairs{i});
    end
    options(place) = mrep.internal.asDouble(pairs{i + 1});
end
end
