function args = withoutMethod(args)
% withoutMethod - drops the name of one of CORA's methods, as every answer here is exact

names = {'exact', 'exact:venum', 'exact:polymax', 'approx', 'all', 'convHull', 'lcon2vert'};
if ~isempty(args) && (ischar(args{1}) || isstring(args{1})) && any(strcmpi(args{1}, names))
    args(1) = [];
end
end
